def log = new File(basedir, 'build.log').text
assert log.contains('unknown parameter <mappings>: use <files>')
assert log =~ /<epock>.*epoch/
assert !new File(basedir, 'target/rpm').exists()
