package org.rpm4j.header;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The main header of a package: its metadata, by {@link Tag}. Immutable, and usable after the file is closed. */
public final class Header extends HeaderSection {
    Header(HeaderIndex index, @Nullable Window windows, TagSelector selector) {
        super(index, windows, selector);
    }

    @Override
    boolean isSelected(int tag) {
        return selector.selectsMain(index, tag);
    }

    /**
     * Returns the value of a tag; empty if the header lacks it. Lists are read-only and decoded lazily. For a
     * translatable tag, this returns the first, untranslated string.
     *
     * @throws IllegalStateException if the package was opened with a selector that leaves the tag out
     */
    public <T> Optional<T> get(Tag<T> tag) {
        return value(tag);
    }

    /**
     * Returns the translation of a tag for a locale. It falls back from language and country to language alone, and
     * then to the untranslated text.
     *
     * @throws IllegalStateException if the package was opened with a selector that leaves the tag out
     */
    public Optional<String> get(Tag<String> tag, Locale locale) {
        Optional<HeaderEntry> entry =
                entry(tag.number()).filter(e -> e.type() == EntryType.I18N_STRING && e.count() > 1);
        if (entry.isEmpty()) return get(tag);
        List<String> locales = get(Tag.LOCALES).orElse(List.of());
        int chosen = 0;
        for (int i = Math.min(locales.size(), entry.get().count()) - 1; i > 0; i--) {
            String stored = locales.get(i).replaceFirst("[.@].*", "");
            if (stored.equals(locale.getLanguage() + "_" + locale.getCountry()))
                return Optional.of(entry.get().strings().get(i));
            if (stored.equals(locale.getLanguage())) chosen = i;
        }
        return Optional.of(entry.get().strings().get(chosen));
    }

    /** Returns whether the header has the tag. This works for tags that were not selected, too. */
    public boolean contains(Tag<?> tag) {
        return contains(tag.number());
    }
}
