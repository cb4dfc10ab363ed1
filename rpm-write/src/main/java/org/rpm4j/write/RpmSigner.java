package org.rpm4j.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.RpmFile;
import org.rpm4j.header.SignatureHeader;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.VerifyPolicy;
import org.rpm4j.write.internal.layout.HeaderWriter;
import org.rpm4j.write.internal.layout.LeadAndSignature;

/**
 * Signs existing packages of format v4 or v6, like {@code rpmsign}. The main header and the payload are not changed.
 * Immutable.
 *
 * <pre>{@code
 * RpmSigner.of(SigningKey.load(Path.of("secret-key.asc"))).sign(Path.of("hello.rpm"));
 * }</pre>
 *
 * @since 1.1
 */
public final class RpmSigner {
    private static final List<SignatureTag<?>> HEADER_SIGNATURES =
            List.of(SignatureTag.RSA, SignatureTag.DSA, SignatureTag.OPENPGP);
    private static final List<SignatureTag<?>> HEADER_AND_PAYLOAD_SIGNATURES =
            List.of(SignatureTag.PGP, SignatureTag.GPG);

    private final SigningKey key;
    private final boolean keep;

    private RpmSigner(SigningKey key, boolean keep) {
        this.key = key;
        this.keep = keep;
    }

    /** Returns a signer that replaces a package's existing signatures with one made by the given key. */
    public static RpmSigner of(SigningKey key) {
        return new RpmSigner(requireNonNull(key), false);
    }

    /**
     * Returns a copy of this signer that keeps a package's existing signatures and adds its own. rpm 4 checks only the
     * first signature of a type that it supports.
     */
    public RpmSigner keepingSignatures() {
        return new RpmSigner(key, true);
    }

    /**
     * Verifies a package's digests, and then atomically replaces the file with a signed copy.
     *
     * @throws RpmFormatException if the package is damaged or of format v3; or if its header has no payload digest and
     *     the header-and-payload signature that it therefore needs cannot be added with this key
     */
    public void sign(Path file) throws IOException {
        Path real = file.toRealPath();
        Instant before = Files.getLastModifiedTime(real).toInstant();
        try (RpmFile rpm = RpmFile.open(file);
                FileChannel old = FileChannel.open(real)) {
            if (rpm.formatVersion() < 4)
                throw new RpmFormatException(file.toString(), "a package of format v3 cannot be signed");
            RpmVerifier.digestsOnly().withPolicy(VerifyPolicy.legacy()).require(file);
            boolean v6 = rpm.formatVersion() >= 6;
            long start = rpm.header().offset();
            HeaderWriter signature = unsigned(rpm.signatureHeader());
            PackageSignatures.add(
                    signature,
                    List.of(key),
                    PackageText.bytes(rpm.header().bytes()),
                    v6,
                    keep ? existingSignatures(rpm.signatureHeader()) : List.of());
            if (!rpm.header().contains(Tag.PAYLOAD_SHA256.number())) signPayload(signature, old, start, file);
            List<byte[]> front = List.of(
                    org.rpm4j.internal.io.Channels.stream(old, 0).readNBytes(LeadAndSignature.LEAD),
                    LeadAndSignature.fill(signature, (int) start - LeadAndSignature.LEAD, v6));
            AtomicFile.write(real, out -> LeadAndSignature.join(out, front, old, start));
        }
        // Signing usually keeps the file size, so an incremental repodata update can detect the change only by the
        // modification time, in whole seconds.
        if (Files.getLastModifiedTime(real).toInstant().getEpochSecond() == before.getEpochSecond())
            Files.setLastModifiedTime(real, FileTime.from(Instant.ofEpochSecond(before.getEpochSecond() + 1)));
    }

    private HeaderWriter unsigned(SignatureHeader old) {
        HeaderWriter signature = new HeaderWriter(HeaderWriter.SIGNATURE_REGION);
        for (int tag : old.tags()) {
            boolean isSignature = Stream.concat(HEADER_SIGNATURES.stream(), HEADER_AND_PAYLOAD_SIGNATURES.stream())
                    .anyMatch(known -> known.number() == tag);
            if (tag != HeaderWriter.SIGNATURE_REGION && (keep || !isSignature))
                signature.copy(old.entry(tag).orElseThrow());
        }
        return signature;
    }

    private static List<String> existingSignatures(SignatureHeader old) {
        return HEADER_SIGNATURES.stream()
                .flatMap(tag -> old.entry(tag.number()).stream())
                .flatMap(entry -> entry.type().isText()
                        ? entry.strings().stream()
                        : Stream.of(Base64.getEncoder().encodeToString(PackageText.bytes(entry.bytes()))))
                .distinct()
                .toList();
    }

    /**
     * Adds a signature over header and payload, which an older package needs because its header has no payload digest.
     */
    private void signPayload(HeaderWriter signature, FileChannel old, long start, Path file) throws IOException {
        if (!key.isRpm4Compatible() || signature.has(SignatureTag.PGP) || signature.has(SignatureTag.GPG))
            throw new RpmFormatException(
                    file.toString(),
                    "its header has no digest of its payload, so it can have only one signature, by an OpenPGP v4 key of RSA, ECDSA or EdDSA");
        signature.bytes(
                key.isRsa() ? SignatureTag.PGP : SignatureTag.GPG,
                key.sign(() -> org.rpm4j.internal.io.Channels.stream(old, start)));
    }
}
