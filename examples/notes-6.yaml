title: Simple beam with a uniform load
points: {A: 0, B: 3 m, C: 6 m}
supports: {A: pin, C: roller}
loads:
  - {distributed: 10 kN/m, from: A, to: C}
find: [theta_A, theta_C, y_B]
options: {methods: [conjugate-beam], layout: table}
