title: Cantilever loaded on its outer half
points: {A: 0, B: L/2, C: L}
supports: {C: fixed}
loads:
  - {distributed: w, from: A, to: B}
find: [theta_A, y_A, theta_B, y_B]
options: {methods: [model-formulas, conjugate-beam]}
