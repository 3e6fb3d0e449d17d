# The usual names of equations in kamke.mpl. Of several equivalent entries, only the canonical one has the name.

Names := table([
    "2.1" = "free particle",
    "2.9" = "harmonic oscillator",
    "2.35" = "constant coefficients",
    "2.187" = "Euler",
    "2.10" = "Airy",
    "2.162" = "Bessel",
    "2.87" = "Weber",
    "2.46" = "Hermite",
    "2.240" = "Legendre",
    "2.273" = "Whittaker",
    "2.113" = "Kummer",
    "2.260" = "Gauss",
    "6.3" = "Painlevé I",
    "6.6" = "Painlevé II",
    "6.10" = "Duffing",
    "6.11" = "Emden-Fowler",
    "6.14" = "Bratu",
    "6.17" = "pendulum",
    "6.18" = "forced pendulum",
    "6.43" = "modified Emden",
    "6.51" = "Liouville",
    "6.63" = "constant curvature",
    "6.73" = "Lane-Emden",
    "6.74" = "generalised Lane-Emden",
    "6.75" = "Emden-Chandrasekhar",
    "6.100" = "Thomas-Fermi",
    "6.111" = "catenary",
    "6.137" = "brachistochrone",
    "6.147" = "Painlevé IV",
    "6.171" = "Painlevé III",
    "6.207" = "Painlevé V",
    "6.209" = "Ermakov-Pinney",
    "6.217" = "Painlevé VI"
]):

# Named members of families with arbitrary functions.
Instances := table([
    "6.72" = table([
        "Rayleigh" = table(["h" = (u -> u^4)]),
        "Rayleigh oscillator" = table(["h" = (u -> u^3 + k*u)]),
        "Rayleigh, power law" = table(["h" = (u -> u^n)])
    ])
]):

# Table 1 of Dridi and Petitot (arXiv 0712.0002): each groupoid, and the equations of chapter 6 that it is adapted to.
# The coverage page compares it with what is computed.
Paper := [
    [1, [1, 2, 4, 7, 10, 21, 23, 24, 30, 31, 32, 40, 42, 43, 45, 47, 50]],
    [2, [81, 89, 133, 134, 135, 237]],
    [3, [11, 78, 79, 87, 90, 91, 92, 94, 97, 98, 105, 106, 156, 172]],
    [4, [11, 79, 87, 90, 92, 93, 94, 97, 98, 99, 105, 106, 172, 178]],
    [6, [80, 86, 156, 219, 233]],
    [7, [3, 5, 6, 8, 9, 27, 44, 52, 85, 95, 108, 142, 144, 145, 147, 171, 211, 212, 238]]
]:
