title: Fixed-ended beam with a triangular load
points: {A: 0, C: L-b, B: L}
supports: {A: fixed, B: fixed}
loads:
  - {distributed: [0, w_1], from: C, to: B}
find: [A_y, M_A, theta_C, y_C]
options: {methods: [general-formulas]}
