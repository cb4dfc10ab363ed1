package org.rpm4j.installed;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rpm4j.header.Headers;
import org.rpm4j.header.Tag;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.metadata.RpmMetadata;

/**
 * A package or imported key in an rpm database, with all the accessors of {@link RpmMetadata}. It holds no open
 * resources. Immutable; {@code equals} compares by identity.
 *
 * @since 1.1
 */
public final class InstalledPackage extends RpmMetadata {
    private final Map<String, String> osRelease;

    InstalledPackage(Headers headers, Map<String, String> osRelease) throws RpmFormatException {
        super(headers);
        this.osRelease = osRelease;
    }

    /** Returns whether the record is an imported key, which rpm lists as {@code gpg-pubkey}. */
    public boolean isKey() {
        return name().equals("gpg-pubkey");
    }

    /** Returns the installation state of each file, in the order of {@link #files()}. */
    public List<FileState> fileStates() {
        List<Long> stored = header().get(Tag.FILE_STATES).orElse(List.of());
        return IntStream.range(0, files().size())
                .mapToObj(i -> FileState.of(i < stored.size() ? stored.get(i) : 0))
                .toList();
    }

    /** Returns the package URL, such as {@code pkg:rpm/redhat/bash@4.4.20-4.el8?arch=x86_64&distro=rhel-8.6}. */
    public String purl() {
        return Purls.of(this, osRelease);
    }
}
