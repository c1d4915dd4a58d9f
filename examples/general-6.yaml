title: Fixed-ended beam with a hinge
points: {A: 0, B: L, C: 2L, D: 3L}
supports: {A: fixed, D: fixed}
hinges: [B]
loads:
  - {force: P, at: C}
find: [A_y, M_A, y_B, theta_BL, theta_BR, theta_C, y_C]
options: {methods: [general-formulas]}
