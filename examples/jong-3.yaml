title: Propped cantilever with a couple
points: {A: 0, B: L, C: 2L}
supports: {A: roller, C: fixed}
loads:
  - {moment: M_0, at: B, direction: ccw}
find: [A_y, theta_A, theta_B, y_B]
options: {methods: [model-formulas, conjugate-beam]}
