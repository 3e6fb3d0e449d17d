# Equations of the kind that a course or a model gives. `odebridge benchmark` draws small whole numbers for a, b and c.

Decay := y'' + (a + b)*y' + a*b*y = 0:
Ringing := y'' + 2*a*y' + (a^2 + b^2)*y = 0:
Driven := y'' + a^2*y = c*cos(b*x):
Ramp := y'' - a^2*y = b*x + c*exp(a*x):
Secant := y'' + a^2*y = 1/cos(a*x):
Euler := x^2*y'' + a*x*y' - b*(b + a - 1)*y = c*x:
Airy := y'' + (a*x - b)*y = 0:
Bessel := x^2*y'' + x*y' + (a^2*x^2 - b^2)*y = 0:
Spherical := x*y'' + 2*y' + a^2*x*y = 0:
Chebyshev := (1 - x^2)*y'' - x*y' + a^2*y = 0:
Hermite := y'' - 2*x*y' + y/a = 0:
Gauss := x*(1 - x)*y'' + (1/a - b*x)*y' - y/c = 0:
Falling := y'' = a - b*y'^2:
Chain := y'' = a*sqrt(1 + y'^2):
Gravity := y'' = -a/y^2:
Pendulum := y'' + a*sin(y) = 0:
Duffing := y'' + a*y + b*y^3 = 0:
Soliton := y'' = a*y - b*y^2:
Bratu := y'' + a*exp(b*y) = 0:
Ermakov := y'' + a^2*y = b/y^3:
Power := y*y'' = a*y'^2:
Burgers := y'' = a*y*y' + b*y':
Radial := x*y'' + y' = a*x*y'^2:
Liouville := y'' + a*y'^2/y + b*y'/x = 0:
Emden := y'' + 2*y'/x + a*y^5 = 0:
