title: bar #1
materials:
  a: &a {young_modulus: 29 Msi, poisson_ratio: 30 %, density: 7850 kg·m⁻³}
  b:
    <<: [*a, {hardening: {law: table, points: [[0, 50 ksi], [10 %, 0.5 gpa]]}}]
    johnson_cook: {melting_temperature: 1520 °C, specific_heat: 450 J/kgK, reference_rate: 60 /min}
point: {strain: [0,1, 2]}
