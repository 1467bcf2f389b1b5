support_dep = declare_dependency(
  link_with: static_library('support', 'case-parse.c', 'case-run.c', 'plant-rig.c', 'rig.c', 'scratch.c',
    dependencies: simio_dep,
  ),
  dependencies: simio_dep,
)

# Runs the .krg files of the folder that is its argument:
#   c_tests += {'suite': 'lang', 'name': 'cases', 'sources': case_runner, 'args': ['tests/lang']}
case_runner = files('run-cases.c')
