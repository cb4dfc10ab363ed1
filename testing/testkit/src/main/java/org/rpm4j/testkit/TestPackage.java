package org.rpm4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Builds packages that rpmbuild cannot or will not make: other formats, huge ones and hostile ones. */
public final class TestPackage {
    private static final Map<String, List<Integer>> DEPENDENCY_TAGS = Map.of(
            "requires",
            List.of(1049, 1048, 1050),
            "provides",
            List.of(1047, 1112, 1113),
            "conflicts",
            List.of(1054, 1053, 1055),
            "obsoletes",
            List.of(1090, 1114, 1115),
            "recommends",
            List.of(5046, 5048, 5047),
            "supplements",
            List.of(5052, 5054, 5053),
            "order",
            List.of(5035, 5037, 5036),
            "oldsuggests",
            List.of(1156, 1158, 1157));

    private final String name;
    private final List<TestFile> files = new ArrayList<>();
    private final Map<String, List<Entry>> dependencies = new TreeMap<>();
    private String version = "1";
    private boolean source;
    private int format = 4;
    private UnaryOperator<byte[]> archiveChange = UnaryOperator.identity();
    private UnaryOperator<byte[]> compression = Bytes::gzip;
    private Consumer<HeaderWriter> headerChange = header -> {};
    private Signing signing = (signature, header, payload) -> {};

    private record Entry(String name, long flags, String version) {}

    /** Changes the signature header, given the bytes that it covers. */
    @FunctionalInterface
    public interface Signing {
        void apply(HeaderWriter signature, byte[] header, byte[] payload);
    }

    private TestPackage(String name) {
        this.name = name;
    }

    public static TestPackage named(String name) {
        return new TestPackage(name);
    }

    public TestPackage version(String value) {
        version = value;
        return this;
    }

    public TestPackage asSource() {
        source = true;
        return this;
    }

    public TestPackage format(int value) {
        format = value;
        return this;
    }

    public TestPackage files(TestFile... added) {
        files.addAll(List.of(added));
        return this;
    }

    /** Adds a dependency such as {@code a >= 1} to a list such as {@code requires}. */
    public TestPackage dependency(String kind, String text, int flags) {
        String[] words = text.startsWith("(") ? new String[] {text} : text.split(" ", -1);
        String operator = words.length > 1 ? words[1] : "";
        int range =
                (operator.contains("<") ? 2 : 0) | (operator.contains(">") ? 4 : 0) | (operator.contains("=") ? 8 : 0);
        dependencies
                .computeIfAbsent(kind, key -> new ArrayList<>())
                .add(new Entry(words[0], flags | range, words.length > 2 ? words[2] : ""));
        return this;
    }

    public TestPackage requires(String... texts) {
        for (String text : texts) dependency("requires", text, 0);
        return this;
    }

    public TestPackage provides(String... texts) {
        for (String text : texts) dependency("provides", text, 0);
        return this;
    }

    public TestPackage archive(UnaryOperator<byte[]> change) {
        archiveChange = change;
        return this;
    }

    public TestPackage compression(UnaryOperator<byte[]> compressor) {
        compression = compressor;
        return this;
    }

    public TestPackage header(Consumer<HeaderWriter> change) {
        headerChange = headerChange.andThen(change);
        return this;
    }

    public TestPackage signature(Signing change) {
        signing = change;
        return this;
    }

    public byte[] bytes() {
        byte[] archive = archiveChange.apply(Cpio.archive(files, format == 6));
        byte[] payload = compression.apply(archive);
        HeaderWriter main = describe();
        if (format > 3)
            main.strings(5092, List.of(Bytes.hex("SHA-256", payload)))
                    .numbers(5093, 4, 8)
                    .strings(5097, List.of(Bytes.hex("SHA-256", archive)));
        if (format == 6) {
            main.numbers(5114, 4, 6)
                    .numbers(5112, 8, payload.length)
                    .numbers(5113, 8, archive.length)
                    .string(5062, "utf-8");
            main.string(5121, Bytes.hex("SHA-512", payload)).string(5122, Bytes.hex("SHA-512", archive));
            main.string(5123, Bytes.hex("SHA3-256", payload)).string(5124, Bytes.hex("SHA3-256", archive));
        }
        headerChange.accept(main);
        byte[] header = main.write(format == 3 ? 0 : 63);
        HeaderWriter signature = new HeaderWriter();
        if (format < 6)
            signature
                    .numbers(1000, 4, header.length + (long) payload.length)
                    .binary(1004, Bytes.digest("MD5", header, payload))
                    .numbers(1007, 4, archive.length);
        if (format == 4) signature.string(269, Bytes.hex("SHA-1", header));
        if (format > 3) signature.string(273, Bytes.hex("SHA-256", header));
        if (format == 6) signature.string(279, Bytes.hex("SHA3-256", header));
        signing.apply(signature, header, payload);
        byte[] lead = ByteBuffer.allocate(96)
                .putInt(0xedabeedb)
                .put((byte) (format == 6 ? 4 : 3))
                .putShort(6, (short) (source ? 1 : 0))
                .put(10, name.getBytes(UTF_8), 0, Math.min(65, name.length()))
                .putShort(78, (short) 5)
                .array();
        return Bytes.join(lead, Bytes.padded(signature.write(format == 3 ? 0 : 62), 8), header, payload);
    }

    /** Writes the package into a directory under its customary name. */
    public Path writeTo(Path folder) throws IOException {
        return Files.write(
                Files.createDirectories(folder)
                        .resolve(name + "-" + version + "-1." + (source ? "src" : "noarch") + ".rpm"),
                bytes());
    }

    private HeaderWriter describe() {
        HeaderWriter main = new HeaderWriter()
                .strings(100, List.of("C"))
                .string(1000, name)
                .string(1001, version)
                .string(1002, "1");
        main.raw(1004, 9, 1, "A test package\0".getBytes(UTF_8))
                .string(1014, "Apache-2.0")
                .string(1021, "linux")
                .string(1022, "noarch")
                .string(1124, "cpio")
                .string(1125, "gzip");
        if (source) {
            main.numbers(1106, 4, 1);
        } else {
            main.string(1044, name + "-" + version + "-1.src.rpm");
        }
        Map<String, List<Entry>> lists = new TreeMap<>(dependencies);
        if (!source && format > 3) {
            lists.merge(
                    "provides",
                    List.of(new Entry(name, 8, version + "-1")),
                    (a, b) -> Stream.concat(a.stream(), b.stream()).toList());
        }
        lists.forEach((kind, list) -> {
            List<Integer> tags = requireNonNull(DEPENDENCY_TAGS.get(kind));
            main.strings(tags.get(0), list.stream().map(Entry::name).toList())
                    .strings(tags.get(2), list.stream().map(Entry::version).toList());
            main.numbers(tags.get(1), 4, list.stream().mapToLong(Entry::flags).toArray());
        });
        describeFiles(main);
        return main;
    }

    private void describeFiles(HeaderWriter main) {
        if (format == 3) {
            main.strings(1027, texts(TestFile::path));
        } else {
            Map<String, Integer> folders = new LinkedHashMap<>();
            main.numbers(
                    1116,
                    4,
                    numbers(file -> folders.computeIfAbsent(
                            file.path().substring(0, file.path().lastIndexOf('/') + 1), key -> folders.size())));
            main.strings(1117, texts(file -> file.path().substring(file.path().lastIndexOf('/') + 1)))
                    .strings(1118, List.copyOf(folders.keySet()))
                    .numbers(5011, 4, 8);
        }
        main.numbers(
                format == 6 ? 5008 : 1028,
                format == 6 ? 8 : 4,
                numbers(file -> file.content().length()));
        main.numbers(1030, 2, numbers(TestFile::mode))
                .numbers(1033, 2, numbers(file -> 0))
                .numbers(1034, 4, numbers(file -> TestFile.TIME))
                .numbers(1037, 4, numbers(TestFile::flags));
        main.strings(
                1035, texts(file -> file.is(0100000) ? Bytes.hex(format == 3 ? "MD5" : "SHA-256", file.bytes()) : ""));
        main.strings(1036, texts(file -> file.is(0120000) ? file.content() : ""))
                .strings(1039, texts(file -> "root"))
                .strings(1040, texts(file -> "root"));
        main.numbers(1095, 4, numbers(file -> 1)).numbers(1096, 4, numbers(TestFile::inode));
    }

    private List<String> texts(Function<TestFile, String> value) {
        return files.stream().map(value).toList();
    }

    private long[] numbers(ToLongFunction<TestFile> value) {
        return files.stream().mapToLong(value).toArray();
    }
}
