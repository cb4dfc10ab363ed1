package org.rpm4j.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.rpm4j.scheduler.BuildGraph;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestRepo;

/** The seed corpus: valid inputs that the fuzzer and the mutation test modify. */
public final class Seeds {
    static final String PRIMARY = TestRepo.of(
                    "a; requires: b >= 1, (c or d), /usr/share/x; recommends: d",
                    "b; provides: v = 2; conflicts: d < 1; files: /usr/bin/b",
                    "c; requires: (v if b else d), a; obsoletes: e",
                    "d; requires: (v >= 1 with v < 3); supplements: (a and b)",
                    "a.src; requires: c, /usr/bin/b")
            .primaryXml();
    private static final String SPECS = """
            {"Repo": [
             {"Provides": {"Name": "a", "Version": "1-1", "Condition": "="}, "SrpmPath": "a-1-1.src.rpm", "RpmPath": "x86_64/a-1-1.x86_64.rpm",
              "SourceDir": "a", "SpecPath": "a/a.spec", "Architecture": "x86_64", "RunTests": true, "IsToolchain": false,
              "Requires": [{"Name": "(b or c)"}], "BuildRequires": [{"Name": "b", "Version": "1", "Condition": ">=", "SVersion": "3", "SCondition": "<"}],
              "TestRequires": [{"Name": "/bin/sh"}]},
             {"Provides": {"Name": "b", "Version": "2:2-1", "Condition": "="}, "SrpmPath": "b-2-1.src.rpm", "RpmPath": "noarch/b-2-1.noarch.rpm",
              "Requires": [{"Name": "a"}], "BuildRequires": null}]}
            """;

    private Seeds() {}

    /** Writes the seeds into a directory for each target, and prints the targets' names. */
    public static void main(String[] args) throws IOException {
        for (Target target : Target.values()) {
            String name = target.name().toLowerCase(Locale.ROOT);
            Path folder = Files.createDirectories(Path.of(args[0], name));
            for (byte[] seed : of(target, Path.of(args[0])))
                Files.write(folder.resolve(Bytes.hex("SHA-1", seed)), seed);
            System.out.println(name);
        }
    }

    static List<byte[]> of(Target target, Path scratch) throws IOException {
        return switch (target) {
            case HEADERS -> packages("plain/hello", "plain/hello.src", "plain/empty", "signed/both", "signed/ed25519");
            case CPIO -> packages("payloads/none", "payloads/xz", "payloads/zstd", "payloads/bzip2", "payloads/lzma");
            case KEYS -> keys();
            case DEPENDENCIES ->
                bytes(List.of(
                        "a >= 1:2-3",
                        "(a(x) and (b > 1 or c))",
                        "(a if b else (c unless d))",
                        "(a >= 1 with a < 2)",
                        "(a without b)"));
            case VERSIONS -> bytes(List.of("1:1.0~rc1-2.el9 1.0^git1-02", "a-b-1:2.3-4.x86_64.rpm", "010.a 10_a"));
            case QUERY -> bytes(queries());
            case DOT ->
                bytes(List.of(
                        buildDot(scratch),
                        "strict digraph g { a -> {b c} [x=\"y\" + \"z\"]; subgraph s { node"
                                + " [l=<<b/>>]; c:p:n -> -1.5 } /* c */ }"));
            case REPO_FILE ->
                bytes(List.of(
                        "[main]\ngpgcheck=1\n[r-$arch] # c\nbaseurl=file:///a/${x:-${y:+z}},\n /b\npriority=5\n"));
            case MIRRORS ->
                bytes(
                        List.of(
                                "# c\nhttp://u:p@a.invalid:1/$x\n",
                                "<metalink><files><file name='repomd.xml'><verification><hash type='md5'>00</hash></verification><resources><url>http://a.invalid/</url></resources></file></files></metalink>"));
            case LOCK ->
                bytes(
                        List.of(
                                "{\"version\":1,\"packages\":[{\"file\":\"a.rpm\",\"size\":1,\"checksum\":\"sha256:00\",\"urls\":[\"file:///x\"],\"keys\":[]}]}"));
            case MODULES ->
                bytes(List.of(TestRepo.stream("m:1", true, "n: [-2]", "a-1")
                        + TestRepo.stream("n:1", false, "m: []", "b-1")));
            case GROUPS ->
                bytes(
                        List.of(
                                "<comps><group><id>g</id><packagelist><packagereq requires='b'>a</packagereq></packagelist></group></comps>"));
            case ZCHUNK -> List.of(Files.readAllBytes(TestData.file("hello.zck")));
            case DATABASE -> SystemTargets.databases();
            case IMAGE -> List.of(Files.readAllBytes(TestData.file("images/oci.tar")));
            case ADVISORIES -> List.of(Files.readAllBytes(TestData.file("repo/updateinfo.xml")));
            case NFPM ->
                bytes(
                        List.of(
                                "name: a\nversion: v1.2-rc\ndepends: [b >= 1]\nmtime: 2020-01-01\ncontents:\n- &x {dst: /a, type: dir, file_info: {mode: 0755}}\n- {<<: *x, dst: /b}\n"));
            case SYSTEM_CONFIGURATION ->
                bytes(List.of("[main]\nprotected_packages=a,b\n[m]\nname=m\nstream=1\nstate=enabled\n"));
            case INSTALL_REASONS ->
                bytes(List.of(
                        "[packages]\n\"a.noarch\" = {reason = \"Dependency\"}\n[groups.g]\npackages = [\"b\"]\n"));
            case IMAGE_FILES ->
                bytes(
                        List.of(
                                "u a 5:b \"A b\" /a /bin/sh\ng b -\nm a c\n",
                                "[p11-kit-object-v1]\nobject-id: 2.5.29.37\nvalue: \"%06\"\n-----BEGIN PUBLIC KEY-----\nAAAA\n-----END PUBLIC KEY-----\n"));
            case SPECS -> bytes(List.of(SPECS));
            case METADATA ->
                bytes(List.of(
                        PRIMARY,
                        FileTargets.repomd(PRIMARY.getBytes(UTF_8), "<filelists/>".getBytes(UTF_8)),
                        "<filelists><package pkgid='" + PRIMARY.replaceFirst("(?s).*?sha256\">(\\w+).*", "$1")
                                + "'><file type='dir'>/usr/share/x</file></package></filelists>"));
        };
    }

    static List<String> queries() {
        return List.of(
                "%{nevra} %-20{summary} %{size:humansi} %{buildtime:date} %|epoch?{%{epoch}}:{none}|\\n",
                "[%{=name} %{filenames:shescape} %{filemodes:perms} %{fileflags:fflags}"
                        + " %{filenlinks} %{filemtimes:day}\\n]",
                "[%{requirename} %{requireflags:depflags} %{requirenevrs}][%{triggerconds}"
                        + " %{triggertype}][%{changelogtext}]",
                "%{rsaheader:pgpsig} %{dsaheader:pgpsig} %{sigmd5:base64} %{filesizes:arraysize} %{size:hex}");
    }

    private static String buildDot(Path scratch) throws IOException {
        StringBuilder dot = new StringBuilder();
        BuildGraph.readSpecs(Files.writeString(scratch.resolve("seed.json"), SPECS))
                .writeDot(dot);
        return dot.toString();
    }

    private static List<byte[]> packages(String... names) throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String name : names) seeds.add(Files.readAllBytes(TestData.rpm(name)));
        for (int format : List.of(3, 4, 6)) {
            seeds.add(TestPackage.named("a")
                    .format(format)
                    .requires("(b or c)")
                    .compression(UnaryOperator.identity())
                    .files(
                            TestFile.regular("/a", "x").withInode(1),
                            TestFile.regular("/b", "x").withInode(1),
                            TestFile.symlink("/c", "a"))
                    .bytes());
        }
        return seeds;
    }

    /** Returns each key in armoured and binary form, because mutated armour rarely gets as far as the packet parser. */
    private static List<byte[]> keys() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String name : List.of("rsa2048", "ed25519", "dsa2048", "subkey")) {
            String armour = Files.readString(TestData.file("keys/" + name + ".asc"));
            seeds.add(armour.getBytes(UTF_8));
            seeds.add(Base64.getMimeDecoder()
                    .decode(armour.substring(armour.indexOf("\n\n"), armour.lastIndexOf("\n="))));
        }
        return seeds;
    }

    private static List<byte[]> bytes(List<String> texts) {
        return texts.stream().map(text -> text.getBytes(UTF_8)).toList();
    }
}
