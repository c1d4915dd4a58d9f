title: Simple beam with a central force
points: {A: 0, B: 3 m, C: 6 m}
supports: {A: pin, C: roller}
loads:
  - {force: 60 kN, at: B}
find: [theta_A, theta_C, y_B]
options: {methods: [conjugate-beam], layout: table}
