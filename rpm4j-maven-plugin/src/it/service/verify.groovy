import org.rpm4j.*
import org.rpm4j.repo.*
import org.rpm4j.version.*

def rpm = RpmFile.open(new File(basedir, 'target/rpm').listFiles().find { it.name ==~ /demo-1.2~snapshot-1.\d{14}.noarch.rpm/ }.toPath())
assert Evr.parse('1.2-1').isNewerThan(rpm.evr())
assert rpm.license().get() == 'MIT'
assert rpm.buildTime().get().toString() == '2026-01-01T00:00:00Z'
assert rpm.files()*.path() == ['/usr/bin/demo', '/usr/lib/systemd/system/demo.service', '/usr/share/demo/demo.jar']
assert rpm.requires()*.name().containsAll(['/bin/sh', 'java-17-headless'])
assert Repository.open(basedir.toPath().resolve('target/rpm/repodata')).packages()*.name() == ['demo']
assert new File(basedir, 'target/rpms/other-1-1.noarch.rpm').isFile()
