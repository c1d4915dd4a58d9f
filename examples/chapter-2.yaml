title: Ten-foot beam with a central force
points: {A: 0, B: 5 ft, C: 10 ft}
supports: {A: pin, C: roller}
loads:
  - {force: 100 lb, at: B}
find: [M_max, y_max]
options: {methods: [conjugate-beam], layout: integrals}
