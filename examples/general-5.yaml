title: Propped cantilever with a couple on its overhang
points: {A: 0, C: L, B: 2L}
supports: {C: roller, B: fixed}
loads:
  - {moment: 3wL^2, at: A, direction: ccw}
  - {distributed: w, from: C, to: B}
find: [theta_A, y_A, C_y, theta_C]
options: {methods: [general-formulas]}
