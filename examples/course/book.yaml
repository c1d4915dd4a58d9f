title: Deflections of beams
course: Mechanics of Materials
author: Department of Mechanical Engineering
methods: [model-formulas]
chapters:
  - title: Statically determinate beams
    problems:
      - determinate/1-*.yaml
      - {file: determinate/2-joist.yaml, methods: [conjugate-beam], layout: table}
  - title: Statically indeterminate beams
    methods: [superposition]
    problems: [indeterminate/*.yaml]
