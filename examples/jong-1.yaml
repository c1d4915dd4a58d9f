title: Simple beam with a force and a couple
points: {A: 0, B: L/3, C: 2L/3, D: L}
supports: {A: pin, D: roller}
loads:
  - {force: P, at: B}
  - {moment: PL, at: C, direction: ccw}
find: [theta_A, theta_D, y_B]
options: {methods: [model-formulas, conjugate-beam], toward: B}
