"""The laws as differential equations in alpha along a radial stress path, integrated by
Runge-Kutta. They share nothing with the kernels' return maps."""

import math

E, NU = 200e3, 0.3
G, K = E / (2 * (1 + NU)), E / (3 * (1 - 2 * NU))
ELASTIC = {"young_modulus": E, "poisson_ratio": NU, "density": 7.8e-9}
PLASTIC = ELASTIC | {"hardening": {"law": "linear", "yield_stress": 300, "slope": 800}}


def yield_stress(alpha):
    return 300 + 800 * alpha


def principal(triaxiality, lode):
    angle = math.acos(lode) / 3
    return [triaxiality + 2 / 3 * math.cos(angle - k * 2 * math.pi / 3) for k in range(3)]


def bisect(function, high):
    low = 0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (low, middle) if function(middle) > 0 else (middle, high)
    return low


def half_energy(stresses):
    """Lemaitre's energy of the positive stresses."""
    squares = sum(max(s, 0) ** 2 for s in stresses)
    return ((1 + NU) * squares - NU * max(sum(stresses), 0) ** 2) / (2 * E)


# Each law maps (alpha, damage) to the von Mises stress and d damage / d alpha.
def lemaitre(law, triaxiality, lode):
    def rate(alpha, damage):
        mises = (1 - damage) * yield_stress(alpha)
        stresses = [mises * s for s in principal(triaxiality, lode)]
        h = law.get("closure", 1)
        release = half_energy(stresses) / (1 - damage) ** 2
        release += h * half_energy([-s for s in stresses]) / (1 - h * damage) ** 2
        strength = law["strength"]
        if law.get("denominator") == "ko":
            strength = 2 * strength / (1 + 3 * triaxiality) if triaxiality > -1 / 3 else math.inf
        if law.get("denominator") == "malcher":
            strength /= 3 * abs(triaxiality) + strength / law["shear_strength"] * (1 - lode**2)
        grows = triaxiality > law.get("triaxiality_cutoff", -math.inf)
        return mises, grows * (release / strength) ** law.get("exponent", 1) / (1 - damage)

    return rate


def gtn(law, triaxiality, lode):
    q1, q2 = law["q1"], law["q2"]

    def rate(alpha, f):
        star, s = f, yield_stress(alpha)
        if "coalescence" in law and f > (fc := law["coalescence"]["critical"]):
            star = fc + (1 / q1 - fc) * (f - fc) / (law["coalescence"]["final"] - fc)
        size, z = 1 + law.get("q3", q1**2) * star**2, 1.5 * q2 * triaxiality / s
        q = bisect(lambda q: (q / s) ** 2 + 2 * q1 * star * math.cosh(z * q) - size, s)
        shear, volume = 2 * q / s**2, 3 * q1 * q2 * star * math.sinh(z * q) / s
        multiplier = (1 - f) * s / (q * shear + triaxiality * q * volume)
        growth = multiplier * ((1 - f) * volume + law.get("shear", 0) * f * (1 - lode**2) * shear)
        if (birth := law.get("nucleation")) and triaxiality > 0:
            spread = (alpha - birth["mean_strain"]) / birth["deviation"]
            height = birth["fraction"] / (birth["deviation"] * math.sqrt(2 * math.pi))
            growth += height * math.exp(-(spread**2) / 2)
        return q, growth

    return rate


def rousselier(law, triaxiality, _):
    def rate(alpha, f):
        def voids(q):
            return law["d"] * f * math.exp(triaxiality * q / ((1 - f) * law["sigma1"]))

        s = yield_stress(alpha)
        q = bisect(lambda q: q / (1 - f) + law["sigma1"] * voids(q) - s, s)
        return q, (1 - f) * voids(q)

    return rate


def cam_clay(law, triaxiality, _):
    return lambda alpha, _: (yield_stress(alpha) / math.hypot(1, law["m"] * triaxiality), 0)


def integrate(name, law, triaxiality, lode, alpha, steps=200):
    """The von Mises stress and the damage at alpha."""
    rate = globals()[name](law, triaxiality, lode)
    damage, h = law.get("initial_porosity", 0), alpha / steps
    for step in range(steps):
        a = step * h
        k1 = rate(a, damage)[1]
        k2 = rate(a + h / 2, damage + h / 2 * k1)[1]
        k3 = rate(a + h / 2, damage + h / 2 * k2)[1]
        damage += h / 6 * (k1 + 2 * k2 + 2 * k3 + rate(a + h, damage + h * k3)[1])
    return rate(alpha, damage)[0], damage


NUCLEATION = {"fraction": 0.05, "mean_strain": 0.15, "deviation": 0.08}
POROUS = {"initial_porosity": 0.004, "q1": 1.5, "q2": 1.1}
LAWS = [
    ("lemaitre", {"strength": 1.5, "exponent": 1.7}),
    ("lemaitre", {"strength": 1.5, "closure": 0.2}),
    ("lemaitre", {"strength": 1.5, "closure": 0.4, "triaxiality_cutoff": -0.33}),
    ("lemaitre", {"strength": 3, "denominator": "ko", "exponent": 0.8}),
    ("lemaitre", {"strength": 4, "denominator": "malcher", "shear_strength": 1.5}),
    ("gtn", POROUS | {"q3": 2}),
    ("gtn", POROUS | {"shear": 3, "nucleation": NUCLEATION}),
    ("gtn", POROUS | {"coalescence": {"critical": 0.005, "final": 0.3}}),
    ("rousselier", {"initial_porosity": 0.005, "sigma1": 350, "d": 2}),
    ("cam_clay", {"m": 0.8}),
]
