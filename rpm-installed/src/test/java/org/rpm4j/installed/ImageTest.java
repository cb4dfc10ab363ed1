package org.rpm4j.installed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.format.HostArch;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Run;
import org.rpm4j.write.RpmBuilder;

/** Images in the OCI layout, with what its specification says of layers. */
class ImageTest {
    private static final String MANIFEST = "var/lib/rpmmanifest/container-manifest-2";

    @TempDir
    Path work;

    private final TestLayer archive = new TestLayer();
    private final List<String> manifests = new ArrayList<>();

    private static String listing(String name) {
        return name + "\t1-1\t1\t1\tv\t(none)\t1\tnoarch\t0\ts-1-1.src.rpm\n";
    }

    private static byte[] layerWith(String name) throws IOException {
        return new TestLayer().file(MANIFEST, listing(name)).bytes();
    }

    private static byte[] header(byte type, long size) {
        TarArchiveEntry entry = new TarArchiveEntry("entry", type);
        entry.setSize(size);
        byte[] header = new byte[512];
        entry.writeEntryHeader(header);
        return header;
    }

    private String blob(byte[] bytes) throws IOException {
        archive.file("blobs/sha256/" + Bytes.hex("SHA-256", bytes), bytes);
        return "'digest':'sha256:" + Bytes.hex("SHA-256", bytes) + "'";
    }

    private static byte[] json(String text) {
        return text.replace('\'', '"').getBytes(UTF_8);
    }

    /** Names the image as {@code docker save} does. */
    private void add(String name, String arch, List<byte[]> layers) throws IOException {
        List<String> descriptors = new ArrayList<>();
        for (byte[] layer : layers) descriptors.add("{" + blob(layer) + "}");
        String config = blob(json("{'os':'linux','architecture':'" + arch + "'}"));
        manifests.add("{" + blob(json("{'config':{" + config + "},'layers':" + descriptors + "}"))
                + ",'annotations':{'org.opencontainers.image.ref.name':'latest','io.containerd.image.name':'docker.io/library/"
                + name + ":latest'}}");
    }

    private Path save() throws IOException {
        return Files.write(
                work.resolve("image.tar"),
                archive.file("index.json", json("{'manifests':" + manifests + "}"))
                        .bytes());
    }

    private Path imageOf(byte[]... layers) throws IOException {
        add("demo", "amd64", List.of(layers));
        return save();
    }

    private static List<String> names(Path image, String choice) throws IOException {
        try (InstalledSystem system = InstalledSystem.open(image, choice)) {
            return system.packages().stream().map(InstalledPackage::name).toList();
        }
    }

    @Test
    void imageIsChosenByItsNameItsPlatformOrBoth() throws IOException {
        add("a", "arm", List.of(layerWith("a-arm")));
        add("a", "mips", List.of(layerWith("a-mips")));
        add("b", "mips", List.of(layerWith("b-mips")));
        Path image = save();
        assertThat(names(image, "b:latest")).containsExactly("b-mips");
        assertThat(names(image, "linux/arm")).containsExactly("a-arm");
        assertThat(names(image, "a:latest,linux/mips")).containsExactly("a-mips");
        assertThatThrownBy(() -> names(image, "linux/mips")).hasMessageContaining("several images are for linux/mips");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {".wh.var", "var/lib/.wh..wh..opq", "./var/lib/rpmmanifest/.wh.container-manifest-2", "var/lib"})
    void upperLayerHidesTheDatabase(String entry) throws IOException {
        Path image = imageOf(layerWith("old"), new TestLayer().file(entry, "").bytes());
        assertThatThrownBy(() -> names(image, "")).hasMessageContaining("there is no rpm database");
    }

    @Test
    void whiteoutSparesItsOwnLayerAndAnEmptyLayerChangesNothing() throws IOException {
        byte[] upper = new TestLayer()
                .file(MANIFEST, listing("new"))
                .file("var/.wh..wh..opq", "")
                .file(".wh.var", "")
                .bytes();
        assertThat(names(imageOf(layerWith("old"), upper, new byte[1024], new byte[0], Bytes.gzip(new byte[1024])), ""))
                .containsExactly("new");
    }

    @Test
    void hardLinkOutlivesItsOriginalAndSymlinkLeadsInsideTheImage() throws IOException {
        byte[] lower = new TestLayer()
                .file("objects/1", listing("linked"))
                .hardLink("store/container-manifest-2", "objects/1")
                .bytes();
        byte[] upper = new TestLayer()
                .file(".wh.objects", "")
                .symlink("var/lib/rpmmanifest", "../../../../store")
                .bytes();
        assertThat(names(imageOf(lower, upper), "")).containsExactly("linked");
    }

    /** umoci unpacks the same layers, and its {@code insert} command writes the shortest of them. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 412, 924, 1436})
    void layerMayEndAnywhereInThePaddingOfItsLastFileOrAfterIt(int zeros) throws IOException {
        byte[] layer = Bytes.join(header(TarConstants.LF_NORMAL, 100), new byte[100 + zeros]);
        assertThat(names(imageOf(layerWith("kept"), layer, Bytes.gzip(layer)), ""))
                .containsExactly("kept");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 511, 512, 611, 1025, 1535})
    void layerThatEndsInAHeaderOrInContentIsRefused(int length) throws IOException {
        byte[] header = header(TarConstants.LF_NORMAL, 100);
        byte[] layer = Arrays.copyOf(Bytes.join(header, new byte[512], header), length);
        Path image = imageOf(layerWith("kept"), layer);
        assertThatThrownBy(() -> names(image, "")).hasMessageContainingAll("(layer 2)", "truncated");
    }

    @Test
    void hardLinkToNothingIsRefused() throws IOException {
        Path image = imageOf(new TestLayer().hardLink("a", "b").bytes());
        assertThatThrownBy(() -> names(image, "")).hasMessageContaining("points to a missing file");
    }

    @Test
    void layersOfOneArchiveAreHashedAtOnceWithoutMixingTheirBytes() throws IOException {
        RpmBuilder builder = RpmBuilder.of("many", "1", "1").time(Instant.EPOCH);
        List<byte[]> layers = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            TestLayer layer = new TestLayer();
            for (int j = 0; j < 500; j++) {
                byte[] content = (i + " " + j).repeat(1000).getBytes(UTF_8);
                builder.addFile(
                        "/usr/" + i + "/" + j, content, file -> file.mode(0644).modified(Instant.EPOCH));
                layer.file("usr/" + i + "/" + j, content);
            }
            layers.add(layer.bytes());
        }
        layers.add(new TestLayer()
                .file("var/lib/rpm/Packages.db", TestDatabase.ndb(List.of(TestDatabase.record(builder, work))))
                .file("usr/7/7", "changed")
                .bytes());
        add("demo", "amd64", layers);
        try (InstalledSystem system = InstalledSystem.open(save())) {
            assertThat(system.changedFiles())
                    .extracting(ChangedFile::toString)
                    .containsExactly("S.5......    /usr/7/7");
        }
    }

    @Test
    void layerThatIsABombIsRefused() throws IOException {
        byte[] header = header(TarConstants.LF_NORMAL, 4L << 30);
        // The members of a gzip file are read as one stream.
        List<byte[]> members = new ArrayList<>(List.of(Bytes.gzip(header)));
        members.addAll(Collections.nCopies(512, Bytes.gzip(new byte[8 << 20])));
        Path image = imageOf(Bytes.join(members.toArray(byte[][]::new)));
        assertThatThrownBy(() -> names(image, ""))
                .isInstanceOf(RpmLimitException.class)
                .hasMessageContaining("(layer 1)");
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void holesOfSparseFilesAreCountedTogether() throws IOException {
        assertThat(Run.of("truncate", "-s", "200M", work.resolve("a"), work.resolve("b"))
                        .status())
                .isZero();
        assumeTrue(Run.of("tar", "-cS", "--format=gnu", "-f", work.resolve("layer"), "-C", work, "a", "b")
                        .status()
                == 0);
        Path image = imageOf(Files.readAllBytes(work.resolve("layer")));
        assertThatThrownBy(() -> names(image, "")).hasMessageContaining("the sparse files have more than");
    }

    @Test
    void endlessNameIsRefused() throws IOException {
        byte[] name = "n".repeat(2 << 20).getBytes(UTF_8);
        Path image = imageOf(Bytes.join(
                header(TarConstants.LF_GNUTYPE_LONGNAME, name.length), name, header(TarConstants.LF_NORMAL, 0)));
        assertThatThrownBy(() -> names(image, "")).hasMessageContaining("the header of an entry has more than");
    }

    @Test
    void choiceOfTheHostsPlatformIsNamed() throws IOException {
        add("a", HostArch.name().replace("x86_64", "amd64").replace("aarch64", "arm64"), List.of(layerWith("own")));
        add("a", "mips", List.of(layerWith("other")));
        Path image = save();
        try (InstalledSystem chosen = InstalledSystem.open(image, "linux/mips");
                InstalledSystem implied = InstalledSystem.open(image)) {
            assertThat(chosen.warnings()).noneMatch(warning -> warning.contains("images"));
            assertThat(implied.warnings()).anyMatch(warning -> warning.contains("of its 2 images"));
        }
    }
}
