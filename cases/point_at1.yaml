# The AT1 phase field at one point, for `cupcone point`.
# Damage starts when the stored and plastic energy reach 3 Gc / 16 length.
title: AT1 at a point
analysis:
  kinematics: small
materials:
  steel:
    young_modulus: 210 GPa
    poisson_ratio: 0.3
    hardening: {law: linear, yield_stress: 730, slope: 500}
    phase_field: {functional: at1, toughness: 10, length: 0.15}
point: {path: uniaxial, strain: 0.1, steps: 1000}
