package org.rpm4j.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.RpmFolder;
import org.rpm4j.testkit.HugePackage;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.Verification;
import org.rpm4j.verify.VerifyPolicy;

/** Verifies a directory of packages, and one large package. */
@State(Scope.Benchmark)
public class VerifyBench {
    @Param("")
    public String list = "";

    @Param("")
    public String keys = "";

    @Param("")
    public String large = "";

    private List<Path> files = List.of();
    private RpmVerifier verifier = RpmVerifier.digestsOnly();

    static void report(Inputs inputs, Table table) throws Exception {
        Optional<Path> keys = inputs.given("keys");
        // Only the packages that verify count, since an unknown key is less work.
        List<Verification> sound = verifier(keys).verifyAll(RpmFolder.list(inputs.packages())).stream()
                .filter(result -> result.reason().isEmpty())
                .toList();
        Jmh jmh = new Jmh(
                VerifyBench.class,
                Map.of(
                        "list",
                        Files.write(
                                inputs.scratch.resolve("sound"),
                                sound.stream().map(Verification::location).toList()),
                        "keys",
                        keys.map(Path::toString).orElse("none"),
                        "large",
                        HugePackage.write(inputs.scratch.resolve("large.rpm"), 256 << 20)));
        String work =
                "Verify " + (keys.isPresent() ? "" : "the digests of ") + sound.size() + " packages, on every core";
        table.alone(work, jmh.nanos("directory"));
        table.within(
                "Verify a 256 MiB package",
                jmh.nanos("large"),
                "reading and hashing it with the JDK",
                jmh.nanos("bare"),
                1.25);
    }

    private static RpmVerifier verifier(Optional<Path> keys) throws IOException {
        return keys.isEmpty()
                ? RpmVerifier.digestsOnly()
                : RpmVerifier.of(Keyring.load(keys.get())).withPolicy(VerifyPolicy.legacy());
    }

    @Setup
    public void load() throws IOException {
        files = Files.readAllLines(Path.of(list)).stream().map(Path::of).toList();
        verifier = verifier(keys.equals("none") ? Optional.empty() : Optional.of(Path.of(keys)));
    }

    @Benchmark
    public Object directory() {
        return verifier.verifyAll(files);
    }

    @Benchmark
    public Object large() throws IOException {
        return verifier.verify(Path.of(large));
    }

    @Benchmark
    public Object bare() throws IOException, NoSuchAlgorithmException {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        byte[] block = new byte[1 << 16];
        try (InputStream in = Files.newInputStream(Path.of(large))) {
            for (int count = in.read(block); count >= 0; count = in.read(block)) digest.update(block, 0, count);
        }
        return digest.digest();
    }
}
