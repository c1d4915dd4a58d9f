title: Cantilever with a force at its tip
points: {A: 0, B: 4 m}
supports: {A: fixed}
loads:
  - {force: 10 kN, at: B}
find: [theta_B, y_B]
options: {methods: [conjugate-beam], layout: table}
