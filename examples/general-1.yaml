title: Propped cantilever with a triangular load
points: {A: 0, C: L-b, B: L}
supports: {A: roller, B: fixed}
loads:
  - {distributed: [0, w_1], from: C, to: B}
find: [A_y, theta_A]
options: {methods: [general-formulas]}
