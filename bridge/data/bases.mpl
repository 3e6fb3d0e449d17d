# Solutions of the linear targets of kamke.mpl, in their own parameters. The tests verify each.
# For each linear equation that needs special functions, lists of two solutions and their Wronskian.
# The solver takes the list that is shortest once the parameters have their values, and whose Wronskian is not zero.
Bases := table([
    "2.10" = [
        [AiryAi(-(a*x + b)/a^(2/3)), AiryBi(-(a*x + b)/a^(2/3)), -a^(1/3)/Pi],
        [AiryAi(-(a*x + b)/(-a)^(2/3)), AiryBi(-(a*x + b)/(-a)^(2/3)), (-a)^(1/3)/Pi]
    ],
    "2.162" = [
        [BesselJ(v, x), BesselY(v, x), 2/(Pi*x)],
        [BesselI(v, -I*x), BesselK(v, -I*x), -1/x],
        [BesselI(v, I*x), BesselK(v, I*x), -1/x]
    ],
    "2.87" = [[CylinderD(-a/4 - 1/2, x), CylinderD(-a/4 - 1/2, -x), sqrt(2*Pi)/GAMMA(a/4 + 1/2)]],
    "2.46" = [[KummerM(-a/4, 1/2, x^2), x*KummerM(1/2 - a/4, 3/2, x^2), exp(x^2)]],
    "2.240" = [[LegendreP(v, x), LegendreQ(v, x), 1/(1 - x^2)]],
    "2.273" = [[WhittakerM(k, m, x), WhittakerW(k, m, x), -GAMMA(1 + 2*m)/GAMMA(1/2 + m - k)]],
    "2.113" = [
        [KummerM(a, b, x), KummerU(a, b, x), -GAMMA(b)*exp(x)/(GAMMA(a)*x^b)],
        [x^(1 - b)*KummerM(a - b + 1, 2 - b, x), KummerU(a, b, x), -GAMMA(2 - b)*exp(x)/(GAMMA(a - b + 1)*x^b)]
    ],
    "2.260" = [
        [hypergeom([a, b], [c], x), x^(1 - c)*hypergeom([a - c + 1, b - c + 1], [2 - c], x),
            (1 - c)*(1 - x)^(c - a - b - 1)/x^c],
        [hypergeom([a, b], [c], x), hypergeom([a, b], [a + b + 1 - c], 1 - x),
            -GAMMA(c)*GAMMA(a + b + 1 - c)*(1 - x)^(c - a - b - 1)/(GAMMA(a)*GAMMA(b)*x^c)]
    ]
]):
