new File(basedir, 'signing.key').bytes = new File(testdata, 'signing/rsa.key').bytes
true
