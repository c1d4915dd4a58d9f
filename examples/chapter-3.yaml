title: Plank with a weight spread about its middle
points: {A: 0, B: L/2-a, C: L/2, D: L/2+a, F: L}
supports: {A: pin, F: roller}
section: {shape: rectangle, width: b, depth: d}
loads:
  - {distributed: W/2a, from: B, to: D}
find: [M_max, sigma_max, y_max]
options: {methods: [conjugate-beam], layout: integrals}
