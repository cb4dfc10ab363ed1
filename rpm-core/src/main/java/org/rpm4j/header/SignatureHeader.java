package org.rpm4j.header;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The signature header of a package: digests, signatures and sizes, by {@link SignatureTag}. Nothing protects it, so
 * trust its values only as far as a verification does. Immutable, and usable after the file is closed.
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
     * Returns the value of a tag.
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
