"""The page of a small book, whose code must set ``value``."""

PAGE = """---
jupytext: {{text_representation: {{format_name: myst}}}}
kernelspec: {{name: python3, display_name: Python 3}}
---
# Page

```{{code-cell}} ipython3
{code}
```

{prose} {{eval}}`value + 1`.
"""
