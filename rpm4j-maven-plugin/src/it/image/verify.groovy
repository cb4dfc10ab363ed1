import org.rpm4j.installed.*

InstalledSystem.open(basedir.toPath().resolve('target/jib-image.tar')).withCloseable { system ->
    assert system.packages()*.name() == ['tool']
    assert system.changedFiles().isEmpty()
}
