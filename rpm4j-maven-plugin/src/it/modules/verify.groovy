import org.rpm4j.*
import org.rpm4j.installed.*
import org.rpm4j.repo.*
import org.rpm4j.testkit.Run
import org.rpm4j.write.*

def built = { module -> new File(basedir, "$module/target/rpm").listFiles().sort()*.toPath() }
def (first, demo) = built('demo').collect { RpmFile.open(it) }
assert demo.evr().isNewerThan(first.evr())
assert demo.files()*.path() == ['/etc/demo.conf', '/usr/lib/systemd/system/demo.service', '/usr/lib/sysusers.d/demo.conf',
        '/usr/share/demo', '/usr/share/demo/demo-2.1-SNAPSHOT.jar', '/usr/share/demo/library-2.1-SNAPSHOT.jar', '/var/lib/demo']
assert demo.provides()*.name().containsAll(['user(demo)', 'group(demo)'])

def tools = RpmFile.open(built('tools').last())
assert tools.evr().epoch().asLong == 2
assert new File(basedir, 'build.log').text.contains('${unset.name} is not set')
assert tools.suggests()*.name() == ['a', 'b']
assert tools.signatures().size() == 1
assert tools.requires()*.toString().containsAll(["demo = ${demo.evr()}".toString(), '/bin/bash'])
assert tools.files().collect { "${it.path()} ${Integer.toOctalString(it.mode())} ${it.owner()}".toString() } ==
        ['/opt/tools 40755 demo', '/opt/tools/tools.conf 100640 demo', '/srv/tools 40755 demo', '/srv/tools/post.sh 100755 demo',
         '/usr/bin/post.sh 100755 root', '/usr/lib/systemd/system/worker.service 100644 root', '/usr/sbin/post.sh 100755 demo']
assert tools.files().find { it.path().endsWith('worker.service') }.isNoReplace()
assert tools.header().get(org.rpm4j.header.Tag.POST_IN).get().contains('${HOME}')

InstalledSystem.open(basedir.toPath().resolve('image/target/image.tar')).withCloseable { image ->
    assert image.packages()*.name().sort() == ['base', 'demo']
}

if (!new File('/usr/bin/dnf').canExecute() || System.getProperty('user.name') != 'root') {
    println 'SKIPPED: installing needs dnf and root'
    return true
}
def repo = new File(basedir, 'repo').toPath()
RpmBuilder.of('base', '1', '1').provides('java-17-headless', '/bin/sh', '/usr/sbin/useradd').writeTo(repo)
def root = new File(basedir, 'root')
[install: first, upgrade: demo].each { verb, rpm ->
    java.nio.file.Files.copy(new File(rpm.location()).toPath(), repo.resolve(rpm.nevra().fileName()))
    Repodata.of(repo).write()
    def dnf = Run.of('dnf', '-y', '--refresh', "--installroot=$root", '--releasever=1', '--nogpgcheck', '--setopt=reposdir=/dev/null',
            '--setopt=tsflags=noscripts', "--repofrompath=r,$repo", verb, 'demo')
    assert dnf.status() == 0
    assert Run.of('rpm', '--root', root, '-q', '--qf', '%{RELEASE}', 'demo').out() == rpm.evr().release().get()
}
true
