import org.rpm4j.repo.*
import org.rpm4j.write.*

// Jib needs something to package, and a resource saves compiling.
new File(basedir, 'src/main/resources').mkdirs()
new File(basedir, 'src/main/resources/app.txt').text = 'app'
def tool = RpmBuilder.of('tool', '1', '1').arch('x86_64').addFile('/usr/bin/tool', 'x'.bytes).writeTo(basedir.toPath().resolve('upstream'))
Downloads.of(Repository.open(tool).packages()).writeLock(basedir.toPath().resolve('rpms.lock'))
