"""The methods of solution. Each is one module with one function, `derive(work)`.

`derive` records the method's steps on `work` up to its solved unknowns. It returns a function that
writes the method's equation for the slope or deflection at any station. docs/architecture.md says more.
"""
