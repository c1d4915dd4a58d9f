title: Cantilever with two forces
points: {A: 0, C: 2 m, B: 4 m}
supports: {A: fixed}
loads:
  - {force: 10 kN, at: C}
  - {force: 10 kN, at: B}
find: [theta_B, y_B, theta_C, y_C]
options: {methods: [conjugate-beam], layout: table}
