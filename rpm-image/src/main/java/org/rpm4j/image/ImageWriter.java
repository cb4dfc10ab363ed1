package org.rpm4j.image;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.RpmFile;
import org.rpm4j.header.TagSelector;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.installed.internal.files.ImageFiles;
import org.rpm4j.installed.internal.files.ImageIndex;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.text.SourceDateEpoch;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.Downloads;
import org.rpm4j.version.Evr;
import org.rpm4j.write.internal.compress.Compressors;

/** Runs one build: downloads the packages, works out the root file system, and writes it. */
final class ImageWriter {
    /** zlib's default of 6 takes much longer, for a layer that is a few percent smaller. */
    private static final int GZIP_LEVEL = 4;

    private static final Pattern DATABASE_MACRO = Pattern.compile("(?m)^%_dbpath\\s+(\\S+)");

    private final ImageBuilder spec;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final MessageDigest uncompressed = Hashes.newDigest("SHA-256");
    private String digest = "";

    ImageWriter(ImageBuilder spec) {
        this.spec = spec;
    }

    Image write(Path target, boolean rootfs) throws IOException {
        if (rootfs && !(spec.tags.isEmpty() && spec.configuration.isEmpty()))
            warnings.add("a root file system has no tags or container settings");
        try (BaseImage base = BaseImage.open(spec, warnings);
                WorkDirectory work = new WorkDirectory(target.toString())) {
            PackageSet packages = PackageSet.of(download(work.path), base.records, spec, warnings);
            boolean changesPackages =
                    !packages.added().isEmpty() || !packages.removed().isEmpty();
            if (changesPackages && !spec.replaceDatabase) base.requireSqlite(String.valueOf(spec.base));
            String platform = platformOf(packages, base, rootfs);
            long time = Optional.ofNullable(spec.time)
                    .or(SourceDateEpoch::fromEnvironment)
                    .or(() -> Stream.<RpmMetadata>concat(
                                    packages.added().stream(),
                                    packages.kept().stream().map(InstalledRecord::rpm))
                            .flatMap(rpm -> rpm.buildTime().stream())
                            .max(Comparator.naturalOrder()))
                    .orElse(Instant.EPOCH)
                    .getEpochSecond();
            Installation installation = new Installation(spec, base, packages, time, warnings);
            RootTree tree = installation.tree;
            Accounts accounts = new Accounts(tree, warnings);
            accounts.add(spec.users, packages.added());
            spec.configuration.user().ifPresent(accounts::requireKnown);
            CaBundles.update(tree, warnings);
            if (changesPackages) addDatabase(installation, base, packages, platform, work.path.resolve("rpmdb.sqlite"));
            tree.finish();
            warnOfLostAttributes(base, tree);
            new BrokenReferences(base, tree).report(spec.configuration, warnings);
            ImageArchive.Content layer = out -> new LayerWriter(new DigestOutputStream(out, uncompressed), accounts)
                    .write(tree, packages.added(), spec.limits);
            AtomicFile.write(
                    target,
                    channel -> digest =
                            rootfs ? writeRootfs(channel, layer) : writeArchive(channel, base, layer, platform, time));
            return new Image(digest, packages, SkippedScriptlets.of(packages), warnings);
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        } catch (OutOfMemoryError e) {
            throw HostFailures.outOfMemory(target.toString(), "the file lists of these packages", e);
        }
    }

    /**
     * Returns the headers of the verified copies, closed so that a large set needs no more file descriptors than a
     * small one.
     */
    private List<RpmFile> download(Path directory) throws IOException {
        List<RpmFile> packages = new ArrayList<>();
        for (int i = 0; i < spec.downloads.size(); i++) {
            Downloads downloads = spec.downloads.get(i);
            for (Path file : downloads.saveTo(directory.resolve(Integer.toString(i)))) {
                try (RpmFile rpm = RpmFile.open(file, TagSelector.ALL, spec.limits)) {
                    packages.add(rpm);
                }
            }
            warnings.addAll(downloads.warnings());
        }
        return packages;
    }

    private String platformOf(PackageSet packages, BaseImage base, boolean rootfs) {
        List<String> arches = Stream.concat(
                        packages.added().stream().map(RpmMetadata::arch),
                        Stream.of(spec.arch).filter(arch -> !arch.isEmpty()))
                .toList();
        Optional<String> platform = Platforms.common(
                arches,
                Optional.ofNullable(base.configuration.get("architecture")).map(Object::toString));
        if (platform.isEmpty() && !rootfs)
            warnings.add("no package has an architecture, so the platform is linux/amd64");
        return platform.orElse("amd64");
    }

    private void addDatabase(Installation installation, BaseImage base, PackageSet packages, String platform, Path file)
            throws IOException {
        RootTree tree = installation.tree;
        List<InstalledRecord> records = new ArrayList<>(packages.kept());
        long number =
                base.records.stream().mapToLong(InstalledRecord::number).max().orElse(0);
        // The colour is the set of ELF classes that the platform can run.
        int color = platform.matches("386|arm/.*") ? 0 : 3;
        for (RpmFile rpm : packages.added()) {
            records.add(InstalledRecord.of(
                    ++number, rpm, requireNonNull(installation.states.get(rpm.nevra())), tree.time, color));
            if (rpm.name().equals("rpm")
                    && Evr.parse("4.16").isNewerThan(Evr.parse(rpm.evr().version())))
                warnings.add(rpm.nevra() + " cannot read the image's SQLite database, which needs rpm 4.16");
        }
        RpmDatabase.write(
                file,
                records,
                tree.time,
                platform.matches("s390x|ppc64") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        String directory = tree.links.follow(databaseDirectoryOf(tree, base));
        if (!base.databaseDirectory.isEmpty())
            base.children(tree.links.follow(base.databaseDirectory)).stream()
                    .filter(path -> !path.equals(directory + "/rpmdb.sqlite"))
                    .filter(path ->
                            path.matches(".*/(rpmdb\\.sqlite(-.*)?|__db\\..*|\\.dbenv\\.lock|[A-Z][a-z0-9]*(\\.db)?)"))
                    .forEach(tree::erase);
        tree.nodes.put(
                directory + "/rpmdb.sqlite",
                new Node(
                        FileStatus.REGULAR | 0644,
                        "root",
                        "root",
                        tree.time,
                        "",
                        Files.size(file),
                        () -> Files.newInputStream(file),
                        null));
    }

    /**
     * Returns where the image's own rpm looks. The base's place holds unless the new layer brings an rpm that looks in
     * /usr. With neither, it is the place that every scanner knows.
     */
    private static String databaseDirectoryOf(RootTree tree, BaseImage base) throws IOException {
        String macros = "/usr/lib/rpm/macros";
        String inherited = base.databaseDirectory;
        if (!inherited.isEmpty() && !tree.nodes.containsKey(tree.links.follow(macros))) return inherited;
        Matcher macro = DATABASE_MACRO.matcher(tree.text(macros));
        if (macro.find() && macro.group(1).endsWith("/sysimage/rpm")) return "/usr/lib/sysimage/rpm";
        return inherited.isEmpty() ? "/var/lib/rpm" : inherited;
    }

    /**
     * The new layer repeats the directories that it changes, and a layer's entry replaces all the attributes of a lower
     * one.
     */
    private void warnOfLostAttributes(BaseImage base, RootTree tree) {
        base.files()
                .ifPresent(files -> tree.nodes.forEach((path, node) -> {
                    if (node.is(FileStatus.DIRECTORY) && files.hasExtendedAttributes(path))
                        warnings.add(
                                path + " loses the extended attributes or access control list that it has in the base");
                }));
    }

    private String writeRootfs(FileChannel channel, ImageArchive.Content layer) throws IOException {
        OutputStream out = new BufferedOutputStream(java.nio.channels.Channels.newOutputStream(channel), 1 << 16);
        layer.writeTo(out);
        out.flush();
        return "sha256:" + Hashes.hex(uncompressed);
    }

    private String writeArchive(
            FileChannel channel, BaseImage base, ImageArchive.Content layer, String platform, long time)
            throws IOException {
        ImageArchive archive = new ImageArchive(channel);
        for (ImageIndex.Layer lower : base.files().map(ImageFiles::layers).orElse(List.of())) {
            try (InputStream stored = base.files().orElseThrow().stored(lower)) {
                archive.copyLayer(stored);
            }
        }
        archive.addLayer("+gzip", out -> {
            try (OutputStream gzip = Compressors.open("gzip", GZIP_LEVEL, out, "the layer", spec.limits)) {
                layer.writeTo(gzip);
            }
        });
        return archive.finish(
                spec.configuration.over(
                        base.configuration,
                        platform,
                        Instant.ofEpochSecond(time),
                        "sha256:" + Hashes.hex(uncompressed)),
                spec.tags);
    }
}
