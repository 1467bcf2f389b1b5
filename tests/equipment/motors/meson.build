c_tests += {
  'suite': 'equipment',
  'name': 'motor-cases',
  'sources': case_runner,
  'args': ['tests/equipment/motors'],
}
c_tests += {'suite': 'equipment', 'name': 'bud3', 'sources': files('bud-rig.c', 'bud3.c')}
c_tests += {'suite': 'equipment', 'name': 'motor-safety', 'sources': files('bud-rig.c', 'safety.c')}
c_tests += {'suite': 'equipment', 'name': 'motor-loop', 'sources': files('bud-rig.c', 'loop.c')}
