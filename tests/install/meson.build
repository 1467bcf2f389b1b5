script_tests += {
  'suite': 'install',
  'name': 'staged',
  'script': files('test_staged.py'),
  'depends': product,
}
