package org.rpm4j.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.RpmFolder;
import org.rpm4j.write.Compression;
import org.rpm4j.write.RpmBuilder;

/** Whole jobs of the command, beside the tools that people would run instead. Installing needs root. */
final class JobsBench {
    private static final int PACKAGES = 6_000;
    private static final int INSTALLED = 1_500;
    private static final String COMMAND = Processes.COMMAND;

    private JobsBench() {}

    static void packages(Inputs inputs, Table table) throws Exception {
        Processes processes = new Processes(inputs, table);
        List<Path> files = RpmFolder.list(inputs.packages());
        Path many = inputs.directory("many", directory -> {
            for (int i = 0; i < PACKAGES; i++) {
                if (i < files.size()) Files.copy(files.get(i), directory.resolve(i + ".rpm"));
                else Files.createLink(directory.resolve(i + ".rpm"), directory.resolve(i % files.size() + ".rpm"));
            }
        });
        processes.compare(
                "`query -l`, 6,000 packages",
                COMMAND + " query -l " + many,
                "`rpm -qpl`",
                "rpm -qpl --nosignature --nodigest " + many + "/*.rpm",
                1);
        Optional<Path> keys = inputs.given("keys");
        if (keys.isPresent()) {
            Path database = inputs.scratch.resolve("keydb");
            processes.measure(
                    "for key in " + keys.get() + "/*; do rpmkeys --dbpath " + database + " --import $key; done");
            // A package whose key is missing gives a status other than 0 on both sides.
            processes.compare(
                    "`verify`, 6,000 packages",
                    COMMAND + " verify --allow-weak --key " + keys.get() + " " + many + "; [ $? -le 1 ]",
                    "`rpmkeys -K`",
                    "rpmkeys --dbpath " + database + " -K " + many + "/*.rpm; [ $? != 127 ]",
                    0.8);
        }
        String clean = "rm -rf " + many + "/repodata; ";
        processes.compare(
                "`createrepo`, 6,000 packages",
                clean + COMMAND + " createrepo " + many,
                "createrepo_c",
                clean + "createrepo_c --no-database " + many,
                1.1);
        extract(processes, "`extract`, " + files.size() + " packages", inputs.packages() + "/*.rpm", 1);
    }

    private static void extract(Processes processes, String work, String files, double target)
            throws InterruptedException {
        processes.compare(
                work,
                COMMAND + " extract -C FRESH " + files,
                "`rpm2cpio` and `cpio`",
                "mkdir FRESH && cd FRESH && for f in " + files + "; do rpm2cpio $f | cpio -idmu --quiet; done",
                target);
    }

    static void largePayloads(Inputs inputs, Table table) throws Exception {
        Processes processes = new Processes(inputs, table);
        for (String codec : List.of("gzip:6", "xz:2")) {
            Path file = RpmBuilder.of("large", "1", "1")
                    .compression(Compression.parse(codec))
                    .addFile("/modules", Path.of(System.getProperty("java.home"), "lib/modules"))
                    .writeTo(inputs.scratch.resolve("large.rpm"));
            String work = "`extract`, one package with the JDK's modules, " + codec;
            extract(processes, work, file.toString(), 0);
            String ours = COMMAND + " extract -C FRESH " + file;
            processes.compare(work, ours, "the same on one thread", ours + " --limit threads=1", 0);
        }
    }

    static void resolving(Inputs inputs, Table table) throws Exception {
        Processes processes = new Processes(inputs, table);
        List<Path> repositories = Stream.of("baseos", "appstream")
                .flatMap(name -> inputs.given(name).stream())
                .toList();
        if (!repositories.isEmpty()) processes.compareResolving("", repositories, "dnf", 0.9, 1.5);
        Path available = inputs.directory("plan", folder -> PlanBench.generate(INSTALLED, folder))
                .resolve("available");
        Path root = inputs.scratch.resolve("system");
        Path installed = inputs.directory("installedPackages", directory -> {
            for (int i = 0; i < INSTALLED; i++)
                RpmBuilder.of("p" + i, "1", "1")
                        .arch("x86_64")
                        .provides("lib" + i + ".so")
                        .writeTo(directory);
        });
        Path updateinfo = Files.writeString(
                inputs.scratch.resolve("updateinfo.xml"),
                IntStream.range(0, 4 * INSTALLED)
                        .mapToObj(i -> "<update type='security'><id>U" + i + "</id><description>" + "text ".repeat(200)
                                + "</description><pkglist><collection><package name='p" + i
                                + "' version='2' release='1' arch='x86_64'/></collection></pkglist></update>\n")
                        .collect(Collectors.joining("", "<updates>", "</updates>")));
        if (processes
                .measure("rpm --root " + root + " -i " + installed + "/*.rpm && modifyrepo_c " + updateinfo + " "
                        + available + "/repodata")
                .isEmpty()) return;
        String system =
                " --installed " + root + " --repo " + available + " --cache " + inputs.scratch.resolve("planCache");
        String dnf = Processes.dnf(List.of(available)) + " --installroot " + root;
        processes.compare(
                "`plan upgrade`, 1,500 installed, cached",
                COMMAND + " plan upgrade" + system,
                "dnf",
                dnf + " --assumeno upgrade | grep -q '^Upgrade '",
                0);
        processes.compare(
                "`advisories`, 6,000 of them, cached",
                COMMAND + " advisories" + system + " | grep -c U1499",
                "`dnf updateinfo list`",
                dnf + " updateinfo list | grep -c U1499",
                0);
    }

    static void images(Inputs inputs, Table table) throws Exception {
        Processes processes = new Processes(inputs, table);
        Optional<Path> packages = inputs.given("closed");
        if (packages.isEmpty()) return;
        Path image = inputs.scratch.resolve("image.tar");
        Path layer = inputs.scratch.resolve("layer.tar.gz");
        Path root = inputs.scratch.resolve("imageRoot");
        String install = "rpm --root FRESH --dbpath /var/lib/rpm -i --noscripts --notriggers --nosignature "
                + packages.get() + "/*.rpm";
        processes.compare(
                "`image`",
                COMMAND + " image --repo " + packages.get() + " -o " + image + " '*'",
                "`rpm -i`, `tar` and `gzip`",
                install + " && tar c -C FRESH . | gzip >" + layer,
                0.8);
        if (processes.measure(install.replace("FRESH", root.toString())).isEmpty()) return;
        table.atMost(
                "Size of that image, relative to the layer from gzip",
                (double) Files.size(image) / Files.size(layer),
                1.03,
                "times");
        processes.compare(
                "`sbom` of that root",
                COMMAND + " sbom --installed " + root,
                "syft, with only its rpm cataloger",
                "SYFT_CHECK_FOR_APP_UPDATE=false syft -q dir:" + root
                        + " --override-default-catalogers rpm-db-cataloger -o cyclonedx-json",
                0);
    }

    static void distribution(Inputs inputs, Table table) throws Exception {
        Processes processes = new Processes(inputs, table);
        Path repository = Files.createDirectory(inputs.scratch.resolve("distribution"));
        if (ExternalTools.run("python3", ExternalTools.resource("large-repository.py", inputs.scratch), repository)
                .isEmpty()) return;
        processes.compareResolving(" from 75,000 packages", List.of(repository), "p74500", 0, 0);
        for (int heap = 32; heap <= 1024; heap += 32) {
            if (processes
                    .measure("RPM4J_OPTS=-Xmx" + heap + "m " + Processes.resolving(List.of(repository), "p74500")
                            + "FRESH")
                    .isEmpty()) continue;
            table.atMost("Smallest heap for that, in steps of 32 MB", heap, 256, "MB");
            return;
        }
    }
}
