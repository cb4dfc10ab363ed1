package org.rpm4j.verify;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;

/** Loads certificates from any number of key files, and records a warning for everything that is skipped. */
final class KeyLoader {
    static final int MAX_FILE = 16 << 20;
    private static final int MAX_REVOCATIONS = 4096;
    private static final int MAX_NAMED_FILES = 5;

    final Map<String, Certificate> certificates = new LinkedHashMap<>();
    final List<String> problems = new ArrayList<>();
    private final List<Revocations.Found> revocations = new ArrayList<>();
    /** The first file that each key came from. */
    final Map<Certificate, String> files = new HashMap<>();

    private final Set<Certificate> rejected = new HashSet<>();

    /** Loads a key file or a directory of key files. Throws unless at least one key or revocation is found. */
    void load(Path path) throws IOException {
        if (path.toString().isEmpty())
            throw new IOException("the path of a key is empty; write . for the current directory");
        if (!Files.isDirectory(path)) {
            require(TextFiles.readAtMost(path, MAX_FILE), path.toString());
            return;
        }
        loadDirectory(path);
    }

    private void loadDirectory(Path directory) throws IOException {
        List<Path> entries;
        try (Stream<Path> listing = Files.list(directory)) {
            entries = listing.sorted().toList();
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
        int found = 0;
        Map<String, List<Path>> skipped = new LinkedHashMap<>();
        for (Path entry : entries) {
            found += addEntry(
                    entry,
                    reason -> skipped.computeIfAbsent(reason, key -> new ArrayList<>())
                            .add(entry));
        }
        skipped.forEach((reason, paths) -> {
            // Summarise, because a repository directory can contain thousands of packages.
            if (paths.size() > MAX_NAMED_FILES) {
                problems.add(paths.get(0) + ": skipped, like " + (paths.size() - 1) + " more files: " + reason);
            } else {
                paths.forEach(path -> problems.add(path + ": skipped: " + reason));
            }
        });
        if (found == 0)
            throw new RpmFormatException(
                    directory.toString(),
                    "no file in this directory holds a usable OpenPGP public key"
                            + (problems.isEmpty() ? "" : " (" + problems.get(problems.size() - 1) + ")"));
    }

    private int addEntry(Path file, Consumer<String> skip) throws IOException {
        Optional<String> rejection = Files.isDirectory(file)
                ? Optional.of("subdirectories are not searched")
                : Files.isRegularFile(file)
                        ? KeyFileFilter.rejectionByName(file)
                        : Optional.of("it is not a regular file");
        rejection.ifPresent(skip);
        if (rejection.isPresent()) return 0;
        byte[] bytes;
        try {
            if (Files.size(file) > MAX_FILE) {
                skip.accept("it is too large for a key file");
                return 0;
            }
            bytes = TextFiles.readAtMost(file, MAX_FILE);
        } catch (IOException e) {
            Failures.checkInterrupt();
            problems.add(Failures.describe(e) + "; no key or revocation in it counts");
            return 0;
        }
        return add(bytes, file.toString(), false, skip);
    }

    void require(byte[] bytes, String name) throws RpmFormatException {
        int before = problems.size();
        if (add(bytes, name, true, reason -> problems.add(name + ": " + reason)) > 0) return;
        String why = problems.size() > before ? ": " + problems.get(before).substring(name.length() + 2) : "";
        throw new RpmFormatException(name, "the file holds no usable OpenPGP public key" + why);
    }

    /** Removes the rejected certificates, then applies each revocation, even if its key came from another file. */
    void finish() {
        for (Certificate certificate : certificates.values()) {
            if (certificate.isFlooded() && rejected.add(certificate))
                problems.add("skipped " + Certificate.name(certificate.primary.material.getKeyID())
                        + ": it has more than " + Certificate.MAX_SELF_SIGNATURES + " self-signatures");
        }
        certificates.values().removeAll(rejected);
        if (revocations.isEmpty()) return;
        Revocations all = new Revocations(certificates.values());
        for (Revocations.Found found : revocations) all.apply(found).ifPresent(problems::add);
    }

    /**
     * Loads one file, and returns the number of keys and revocations found. If it is not a key file, no key is added
     * and the reason is passed to {@code skip}.
     */
    private int add(byte[] bytes, String name, boolean named, Consumer<String> skip) throws RpmFormatException {
        List<String> damage = new ArrayList<>();
        Packets.Content content = Packets.ofFile(bytes, damage::add);
        Optional<String> rejection = KeyFileFilter.rejectionByContent(name, named, bytes, content);
        if (rejection.isPresent()) {
            // A valid revocation can only remove trust, so it is honoured in any kind of file, such as gpg's *.rev
            // files, which include instructions.
            List<Packets.Raw> packets =
                    content.blocks().stream().flatMap(List::stream).toList();
            List<Packets.Raw> revoking =
                    packets.stream().filter(KeyLoader::isRevocation).toList();
            revoking.forEach(packet -> revocations.add(new Revocations.Found(packet, name, null)));
            requireFewRevocations(name);
            if (!packets.isEmpty() && revoking.size() == packets.size()) return revoking.size();
            skip.accept(rejection.get());
            return 0;
        }
        int before = problems.size();
        damage.forEach(problem -> problems.add(name + ": " + problem));
        int found = 0;
        for (List<Packets.Raw> block : content.blocks()) {
            BlockReader reader = new BlockReader(name);
            block.forEach(reader::read);
            found += reader.found;
        }
        requireFewRevocations(name);
        if (found == 0 && problems.size() == before) skip.accept(KeyFileFilter.describeFileWithoutKeys(bytes));
        return found;
    }

    private void requireFewRevocations(String name) throws RpmFormatException {
        if (revocations.size() > MAX_REVOCATIONS)
            throw new RpmFormatException(name, "there are more than " + MAX_REVOCATIONS + " revocations");
    }

    private static boolean isRevocation(Packets.Raw packet) {
        int type = packet.tag == PacketTags.SIGNATURE ? ParsedSignature.typeOf(packet) : -1;
        return type == PGPSignature.KEY_REVOCATION || type == PGPSignature.SUBKEY_REVOCATION;
    }

    /** Reads one sequence of packets, tracking the key and user ID that each signature belongs to. */
    private final class BlockReader {
        private final String file;
        private @Nullable Certificate certificate;
        private Certificate.@Nullable Key key;
        private Consumer<ParsedSignature> target = KeyLoader::discard;
        private boolean afterSkippedSubkey;
        private boolean afterUserId;
        private int found;

        BlockReader(String file) {
            this.file = file;
        }

        void read(Packets.Raw packet) {
            switch (packet.tag) {
                case PacketTags.SIGNATURE -> signature(packet);
                case PacketTags.PUBLIC_KEY -> primaryKey(KeyPackets.parse(packet, this::report));
                case PacketTags.SECRET_KEY -> {
                    report("skipped a secret key; export its public half");
                    primaryKey(Optional.empty());
                }
                default -> {
                    if (certificate != null) component(certificate, packet);
                }
            }
        }

        private void primaryKey(Optional<PGPPublicKey> parsed) {
            certificate = parsed.map(material -> certificates.computeIfAbsent(
                            Certificate.fingerprint(material), id -> new Certificate(material)))
                    .orElse(null);
            follow(certificate == null ? null : certificate.primary);
            afterSkippedSubkey = false;
            if (certificate == null) return;
            files.putIfAbsent(certificate, file);
            found++;
        }

        private void component(Certificate owner, Packets.Raw packet) {
            afterUserId = true;
            switch (packet.tag) {
                case PacketTags.USER_ID -> {
                    byte[] userId = packet.body();
                    key = owner.primary;
                    target = signature -> owner.addCertification(userId, signature);
                }
                case PacketTags.USER_ATTRIBUTE -> target = KeyLoader::discard;
                case PacketTags.PUBLIC_SUBKEY -> {
                    // Encryption subkeys are common and of no use here, so only the others are reported.
                    Optional<Certificate.Key> subkey = KeyPackets.parse(
                                    packet, KeyPackets.isForEncryption(packet) ? problem -> {} : this::report)
                            .map(owner::addSubkey);
                    follow(subkey.orElse(owner.primary));
                    afterSkippedSubkey = subkey.isEmpty();
                    if (afterSkippedSubkey) target = KeyLoader::discard;
                }
                default -> {
                    if (rejected.add(owner))
                        report("skipped " + Certificate.name(owner.primary.material.getKeyID())
                                + ": it holds a packet of the critical type " + packet.tag);
                }
            }
        }

        private void follow(Certificate.@Nullable Key next) {
            key = next;
            afterUserId = false;
            target = next == null ? KeyLoader::discard : next::add;
        }

        private void signature(Packets.Raw packet) {
            int type = ParsedSignature.typeOf(packet);
            if (type == PGPSignature.SUBKEY_REVOCATION && afterSkippedSubkey) return;
            if (isRevocation(packet)) {
                revocations.add(new Revocations.Found(packet, file, key));
                found++;
            } else if (type == PGPSignature.CERTIFICATION_REVOCATION && !afterUserId) {
                report("a revocation of a direct-key signature was not applied");
            } else {
                ParsedSignature.parse(packet).ifPresent(target);
            }
        }

        private void report(String problem) {
            problems.add(file + ": " + problem);
        }
    }

    /** Ignores a signature that follows a skipped packet. */
    private static void discard(ParsedSignature signature) {}
}
