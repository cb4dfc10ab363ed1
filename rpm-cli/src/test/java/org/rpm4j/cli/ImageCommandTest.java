package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.image.Image;
import org.rpm4j.repo.Repodata;
import org.rpm4j.testkit.Run;
import org.rpm4j.write.RpmBuilder;

class ImageCommandTest {
    @Test
    void baseWithoutADatabaseGetsOne(@TempDir Path work) throws IOException {
        Path base = work.resolve("base.tar");
        Path image = work.resolve("image.tar");
        Image.builder().addSymlink("/usr/a", "b").writeTo(base);
        Run built = Cli.run(List.of(
                "image",
                "--base",
                base,
                "-o",
                image,
                RpmBuilder.of("p", "1", "1").writeTo(work)));
        assertThat(built.status()).as("%s", built).isZero();
        assertThat(Cli.run(List.of("query", "-a", "--installed", image)).out().strip())
                .isEqualTo("p-1-1.noarch");
    }

    @Test
    void allowErasingSwapsConflictingPackages(@TempDir Path work) throws IOException {
        Path base = work.resolve("base.tar");
        Path image = work.resolve("image.tar");
        Cli.run("image", "-o", base, RpmBuilder.of("curl-minimal", "1", "1").writeTo(work));
        List<Object> swap = List.of(
                "image",
                "--base",
                base,
                "-o",
                image,
                RpmBuilder.of("curl", "1", "1").conflicts("curl-minimal").writeTo(work));
        assertThat(Cli.run(swap).status()).isOne();
        assertThat(Cli.run(swap, "--allow-erasing").status()).isZero();
        assertThat(Cli.run("query", "-a", "--installed", image).lines()).containsExactly("curl-1-1.noarch");
    }

    @Test
    void installOnlyPackagesFollowThePlan(@TempDir Path work) throws IOException {
        Path base = work.resolve("base.tar");
        Path image = work.resolve("image.tar");
        Cli.run("image", "-o", base, RpmBuilder.of("lib", "1", "1").writeTo(work));
        Path repo = RpmBuilder.of("lib", "2", "1").writeTo(work.resolve("r")).getParent();
        Repodata.of(repo).write();
        Cli.run(
                "image",
                "--base",
                base,
                "--repofrompath=r," + repo,
                "--setopt=installonlypkgs=lib",
                "--upgrade",
                "-o",
                image);
        assertThat(Cli.run("query", "-a", "--installed", image).lines())
                .containsExactly("lib-1-1.noarch", "lib-2-1.noarch");
    }
}
