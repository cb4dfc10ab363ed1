package org.rpm4j.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rpm4j.verify.RawKey.CREATED;
import static org.rpm4j.verify.RawKey.DAY;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.Run;

/** Tries each {@link Variation} with each kind of key, against the RFC and against gpgv and sqv. */
class OpenPgpRulesTest {
    /** What both tools refuse and rpm4j accepts. The page on verifying gives the reasons. */
    private static final Set<String> EXCEPTIONS = Set.of("beside an unknown version", "beside a malformed signature");

    private static final List<Variation.Keys> KEYS = new ArrayList<>();

    @TempDir
    Path directory;

    @BeforeAll
    static void generateKeys() throws GeneralSecurityException {
        Random seeds = new Random(9580);
        for (String kind : List.of("4 rsa2048", "4 dsa2048", "4 p384", "4 eddsa", "6 ed25519", "6 rsa2048")) {
            RawKey primary = new RawKey(kind.charAt(0) - '0', kind.substring(2), seeds.nextLong());
            RawKey subkey = new RawKey(primary.version, kind.substring(2), seeds.nextLong());
            for (boolean subkeySigns : List.of(false, true))
                KEYS.add(new Variation.Keys(kind.substring(2), primary, subkey, subkeySigns));
        }
    }

    static List<Variation> variations() {
        return Variation.ALL;
    }

    /** Writes the three files of a scenario and verifies them. */
    private Verification verify(Scenario scenario, VerifyPolicy policy) throws IOException {
        Path key = Files.write(directory.resolve("key.gpg"), scenario.certificate());
        Path signature = Files.write(directory.resolve("data.sig"), scenario.detached());
        return RpmVerifier.of(Keyring.load(key))
                .withPolicy(policy)
                .verifyDetached(Files.write(directory.resolve("data"), scenario.data), signature);
    }

    private Verification verify(Variation variation, Variation.Keys keys) throws IOException {
        Scenario scenario = new Scenario(keys.primary(), keys.subkey(), keys.subkeySigns());
        variation.change().accept(scenario);
        return verify(scenario, VerifyPolicy.defaults());
    }

    @ParameterizedTest
    @MethodSource("variations")
    void verdictFollowsTheRfc(Variation variation) throws IOException {
        assertThat(KEYS).anyMatch(variation.applies());
        for (Variation.Keys keys : KEYS.stream().filter(variation.applies()).toList()) {
            Verification result = verify(variation, keys);
            assertThat(result.isVerified())
                    .as("%s, %s: %s", variation, keys, result)
                    .isEqualTo(variation.accepted());
        }
    }

    /** Debian's versions of both tools know only v4 keys. */
    @ParameterizedTest
    @MethodSource("variations")
    void whatBothGpgvAndSqvRefuseIsRefused(Variation variation) throws IOException {
        for (Variation.Keys keys : KEYS.stream()
                .filter(variation.applies().and(Variation.Keys::v4))
                .toList()) {
            boolean ours = verify(variation, keys).isVerified();
            List<Object> files = List.of(
                    "--keyring",
                    directory.resolve("key.gpg"),
                    directory.resolve("data.sig"),
                    directory.resolve("data"));
            boolean gpgv = accepts("gpgv", files);
            boolean sqv = accepts("sqv", files);
            if (variation.name().equals("sound"))
                assertThat(gpgv && sqv).as("both tools accept a sound %s", keys).isTrue();
            if (!gpgv && !sqv && !EXCEPTIONS.contains(variation.name()))
                assertThat(ours).as("%s, %s", variation, keys).isFalse();
        }
    }

    private boolean accepts(String tool, List<Object> arguments) throws IOException {
        return Run.of(
                                Map.of("GNUPGHOME", directory.toString()),
                                Stream.concat(Stream.of(tool), arguments.stream())
                                        .toList())
                        .status()
                == 0;
    }

    @Test
    void weakPrimaryKeyCannotVouchForASubkey() throws Exception {
        RawKey weak = new RawKey(4, "rsa1024", 1);
        RawKey strong = KEYS.get(0).subkey();
        assertThat(verify(new Scenario(weak, strong, true), VerifyPolicy.defaults())
                        .reason()
                        .orElseThrow())
                .contains("primary key", "1024 bits");
        assertThat(verify(new Scenario(weak, strong, true), VerifyPolicy.legacy())
                        .isVerified())
                .isTrue();
    }

    @Test
    void subkeyHasItsPrimaryKeysVersion() throws Exception {
        RawKey v4 = new RawKey(4, "ed25519", 1);
        RawKey v6 = new RawKey(6, "ed25519", 2);
        assertThat(verify(new Scenario(v4, v6, true), VerifyPolicy.legacy()).isVerified())
                .isFalse();
        assertThat(verify(new Scenario(v6, v4, true), VerifyPolicy.legacy()).isVerified())
                .isFalse();
    }

    @Test
    void v6KeyCannotUseLegacyEddsa() throws Exception {
        RawKey key = new RawKey(6, "eddsa", 1);
        assertThat(verify(new Scenario(key, key, false), VerifyPolicy.legacy()).isVerified())
                .isFalse();
    }

    @Test
    void signaturesOwnExpiryIsJudgedAtTheCallersTime() throws Exception {
        for (long days : List.of(9L, 11L)) {
            Scenario scenario = new Scenario(KEYS.get(0).primary(), KEYS.get(0).subkey(), false);
            scenario.signature.add(3, Scenario.oneDay());
            VerifyPolicy then = VerifyPolicy.defaults().withTime(Instant.ofEpochSecond(CREATED + days * DAY));
            assertThat(verify(scenario, then).isVerified()).isEqualTo(days == 9);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"damaged revocation", "revoked by a stranger", "revoked with an unknown hash"})
    void revocationThatIsNotPlainlyValidGivesAWarning(String name) throws IOException {
        verify(
                Variation.ALL.stream()
                        .filter(variation -> variation.name().equals(name))
                        .findFirst()
                        .orElseThrow(),
                KEYS.get(0));
        assertThat(Keyring.load(directory.resolve("key.gpg")).warnings())
                .filteredOn(warning -> !warning.endsWith(" is revoked"))
                .singleElement()
                .asString()
                .contains("key.gpg: a revocation");
    }

    @Test
    void spareRevocationBehindAColonDoesNotCount() throws Exception {
        RawKey key = KEYS.get(0).primary();
        Scenario scenario = new Scenario(key, KEYS.get(0).subkey(), false);
        Path keys = Files.createDirectory(directory.resolve("keys"));
        Files.write(keys.resolve("key"), scenario.certificate());
        String block = "-----BEGIN PGP PUBLIC KEY BLOCK-----\n\n"
                + Base64.getMimeEncoder().encodeToString(key.draft(0x20).over(key.hashed))
                + "\n-----END PGP PUBLIC KEY BLOCK-----\n";
        for (String guard : List.of(":", "")) {
            Files.writeString(keys.resolve("key.rev"), "Remove the colon to use this.\n" + guard + block);
            assertThat(RpmVerifier.of(Keyring.load(keys))
                            .verifyDetached(
                                    "data",
                                    new ByteArrayInputStream(scenario.data),
                                    new ByteArrayInputStream(scenario.detached()))
                            .isVerified())
                    .isEqualTo(!guard.isEmpty());
        }
    }
}
