title: Fixed-ended beam with a partial uniform load
points: {A: 0, C: L-b, B: L}
supports: {A: fixed, B: fixed}
loads:
  - {distributed: w_0, from: C, to: B}
find: [A_y, M_A, theta_C, y_C]
options: {methods: [general-formulas]}
