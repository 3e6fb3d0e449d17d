# Nonlinear equations that are known by a name, and that Kamke's chapter 6 lacks or has only inside a family.
# named_names.mpl gives each its name and its source. The conventions are those of kamke.mpl.
#
# Most have a parameter for every scaling of x and y, so that an equation in physical units needs no map.

# Oscillators
`VanDerPol` := y'' - mu*(1 - b*y^2)*y' + c*y = 0:
`RayleighOscillator` := y'' - mu*(1 - b*y'^2)*y' + c*y = 0:
`Duffing` := y'' + a*y + b*y^3 = 0:
`DuffingDamped` := y'' + k*y' + a*y + b*y^3 = 0:
`DuffingForced` := y'' + k*y' + a*y + b*y^3 = c*cos(omega*x):
`PendulumDamped` := y'' + k*y' + a*sin(y) = 0:
`PendulumTorque` := y'' + k*y' + a*sin(y) = b:
`PendulumDriven` := y'' + k*y' + a*sin(y) = b*cos(omega*x):
`Helmholtz` := y'' + a*y + b*y^2 = 0:
`MathewsLakshmanan` := (1 + k*y^2)*y'' - k*y*y'^2 + a*y = 0:
`Morse` := y'' + a*(exp(-b*y) - exp(-2*b*y)) = 0:

# Travelling waves
`Fisher` := y'' + c*y' + r*y*(1 - b*y) = 0:
`Nagumo` := y'' + c*y' + r*y*(1 - y)*(y - a) = 0:
`KdVBurgers` := y'' + c*y' + a*y^2 + b*y + d = 0:

# Radial problems
`GinzburgLandau` := y'' + y'/x - n^2*y/x^2 + a*y - b*y^3 = 0:
`RadialSchrodinger` := y'' + k*y'/x + a*y + b*y^3 = 0:
`WhiteDwarf` := y'' + 2*y'/x + a*(y^2 - c)^(3/2) = 0:
`Isothermal` := y'' + 2*y'/x = a*exp(-y):
`FrankKamenetskii` := y'' + k*y'/x + a*exp(y) = 0:
`PoissonBoltzmannRadial` := y'' + k*y'/x = a*sinh(y):
`PoissonBoltzmann` := y'' = a*sinh(b*y):
`Bratu` := y'' + a*exp(b*y) = 0:
`LaneEmden` := y'' + 2*y'/x + a*y^n = 0:
`ThomasFermi` := sqrt(x)*y'' = a*y^(3/2):

# Fluids, plasmas and others
`RayleighPlesset` := y*y'' + 3*y'^2/2 + a*y'/y - b/y^n + c = 0:
`RayleighPlessetAdiabatic` := y*y'' + 3*y'^2/2 + a*y'/y - b/y^4 + c = 0:
`RayleighPlessetTension` := y*y'' + 3*y'^2/2 + a*y'/y - b/y^4 + s/y + c = 0:
`RayleighPlessetInviscid` := y*y'' + 3*y'^2/2 - b/y^n + c = 0:
`RayleighCollapse` := y*y'' + 3*y'^2/2 + c = 0:
# Kidder's is in the square of the pressure. With his own variable, that is 1 - alpha*y.
`Kidder` := y'' + 2*x*y'/sqrt(y) = 0:
`ErmakovPinney` := y'' + a*y = b/y^3:
`LangmuirBlodgett` := 3*y*y'' + y'^2 + 4*y*y' + y^2 = 1:
`LangmuirSpherical` := sqrt(y)*y'' = a*exp(x):
`RadialKepler` := y'' + a/y^2 = 0:

# Those of Ince's fifty that Kamke lacks, and that no point map solves.
# Where Ince has a transcendent in the coefficients, a rational solution of its equation stands for it.
`Painleve34` := y'' = y'^2/(2*y) + 4*a*y^2 - x*y - 1/(2*y):
`Ince26` := y'' = 3*y'^2/(4*y) - 12*y'/(x^3*y) + 3*y^2 + 12*y/x^2 - 72/x^4 - 144/(x^6*y):
`Ince28` := y'' = y'^2/(2*y) - (y + 2/x)*y' + y^3/2 + 4*y^2/x + 12*y/x^2 - 18/(x^4*y):
