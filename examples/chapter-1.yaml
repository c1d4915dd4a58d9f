title: Ten-foot beam with a uniform load
points: {A: 0, B: 5 ft, C: 10 ft}
supports: {A: pin, C: roller}
loads:
  - {distributed: 10 lb/ft, from: A, to: C}
find: [M_max, theta_A, y_max]
options: {methods: [conjugate-beam], layout: integrals}
