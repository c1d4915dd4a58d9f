title: Continuous beam with a trapezoidal load
points: {A: 0, B: L, C: 2L}
supports: {A: roller, B: roller, C: fixed}
loads:
  - {distributed: [w/2, w], from: A, to: B}
find: [A_y, theta_A, B_y, theta_B]
options: {methods: [model-formulas, conjugate-beam]}
