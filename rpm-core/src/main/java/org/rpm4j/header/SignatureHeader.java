package org.rpm4j.header;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The signature header of a package: digests, signatures and sizes, by {@link SignatureTag}. No signature covers this
 * header, so do not trust a value unless verification has checked it. Immutable, and usable after the file is closed.
 */
public final class SignatureHeader extends HeaderSection {
    SignatureHeader(HeaderIndex index, @Nullable Window windows, TagSelector selector) {
        super(index, windows, selector);
    }

    @Override
    boolean isSelected(int tag) {
        return selector.selectsSignature(tag);
    }

    /**
     * Returns the value of a tag; empty if the header lacks it.
     *
     * @throws IllegalStateException if the package was opened with a selector that leaves the tag out
     */
    public <T> Optional<T> get(SignatureTag<T> tag) {
        return value(tag);
    }

    /** Returns whether the header has the tag. This works for tags that were not selected, too. */
    public boolean contains(SignatureTag<?> tag) {
        return contains(tag.number());
    }
}
