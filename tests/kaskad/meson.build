subdir('gas')
subdir('language')
subdir('library')
