new File(basedir, 'signing.key').bytes = new File(testdata, 'signing/rsa.key').bytes
true

def base = org.rpm4j.write.RpmBuilder.of('base', '1', '1').arch('x86_64').provides('java-17-headless', '/bin/sh', '/usr/sbin/useradd')
        .writeTo(basedir.toPath().resolve('upstream'))
org.rpm4j.repo.Downloads.of(org.rpm4j.repo.Repository.open(base).packages()).writeLock(basedir.toPath().resolve('image/rpms.lock'))
