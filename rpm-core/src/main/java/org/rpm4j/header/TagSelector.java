package org.rpm4j.header;

import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * Selects the tags to read when a package is opened, which makes scanning many packages faster. From a file, only the
 * header indexes and the byte ranges of these tags are read, so the cost does not grow with the file list or the
 * changelog. Every selector includes {@link #NEVRA}.
 *
 * <pre>{@code
 * TagSelector selector = TagSelector.of(Tag.LICENSE, Tag.URL);
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"), selector)) {
 *     System.out.println(rpm.nevra() + ": " + rpm.license().orElse("unknown"));
 * }
 * }</pre>
 *
 * <p>An accessor that needs a tag that was not selected throws {@link IllegalStateException}; it does not report the
 * tag as absent. Selectors are immutable and thread-safe, and each {@code with} method returns a new selector.
 */
public final class TagSelector {
    /** Every tag of both headers. Verifying a package requires this selector. */
    public static final TagSelector ALL = new TagSelector(tag -> true, tag -> true, true);

    /** Name, epoch, version, release and architecture, the format's version, and whether it is a source package. */
    public static final TagSelector NEVRA = new TagSelector(TagSelector::isIdentity, tag -> false, false);

    /** {@link #NEVRA} and the descriptive fields: all that {@code rpm -qi} shows, sizes and the payload's format. */
    public static final TagSelector BASE = NEVRA.with(
            Tag.SUMMARY,
            Tag.DESCRIPTION,
            Tag.GROUP,
            Tag.LICENSE,
            Tag.URL,
            Tag.BUG_URL,
            Tag.VCS,
            Tag.VENDOR,
            Tag.PACKAGER,
            Tag.DISTRIBUTION,
            Tag.DIST_TAG,
            Tag.BUILD_TIME,
            Tag.BUILD_HOST,
            Tag.INSTALL_TIME,
            Tag.OS,
            Tag.PLATFORM,
            Tag.RPM_VERSION,
            Tag.SOURCE_RPM,
            Tag.PREFIXES,
            Tag.SIZE,
            Tag.LONG_SIZE,
            Tag.ARCHIVE_SIZE,
            Tag.PAYLOAD_SIZE_ALT,
            Tag.PAYLOAD_FORMAT,
            Tag.PAYLOAD_COMPRESSOR,
            Tag.MODULARITY_LABEL,
            SignatureTag.PAYLOAD_SIZE,
            SignatureTag.LONG_ARCHIVE_SIZE,
            SignatureTag.RSA,
            SignatureTag.DSA,
            SignatureTag.PGP,
            SignatureTag.GPG,
            SignatureTag.OPENPGP);

    /**
     * {@link #NEVRA}, the source package, every kind of dependency, and the file paths, which requirements may name.
     */
    public static final TagSelector DEPENDENCIES = NEVRA.with(
            Tag.SOURCE_RPM,
            Tag.REQUIRE_NAME,
            Tag.REQUIRE_FLAGS,
            Tag.REQUIRE_VERSION,
            Tag.PROVIDE_NAME,
            Tag.PROVIDE_FLAGS,
            Tag.PROVIDE_VERSION,
            Tag.CONFLICT_NAME,
            Tag.CONFLICT_FLAGS,
            Tag.CONFLICT_VERSION,
            Tag.OBSOLETE_NAME,
            Tag.OBSOLETE_FLAGS,
            Tag.OBSOLETE_VERSION,
            Tag.RECOMMEND_NAME,
            Tag.RECOMMEND_FLAGS,
            Tag.RECOMMEND_VERSION,
            Tag.SUGGEST_NAME,
            Tag.SUGGEST_FLAGS,
            Tag.SUGGEST_VERSION,
            Tag.SUPPLEMENT_NAME,
            Tag.SUPPLEMENT_FLAGS,
            Tag.SUPPLEMENT_VERSION,
            Tag.ENHANCE_NAME,
            Tag.ENHANCE_FLAGS,
            Tag.ENHANCE_VERSION,
            Tag.OLD_SUGGESTS_NAME,
            Tag.OLD_SUGGESTS_FLAGS,
            Tag.OLD_SUGGESTS_VERSION,
            Tag.OLD_ENHANCES_NAME,
            Tag.OLD_ENHANCES_FLAGS,
            Tag.OLD_ENHANCES_VERSION,
            Tag.ORDER_NAME,
            Tag.ORDER_FLAGS,
            Tag.ORDER_VERSION,
            Tag.BASE_NAMES,
            Tag.DIR_NAMES,
            Tag.DIR_INDEXES,
            Tag.OLD_FILE_NAMES);

    private final IntPredicate main;
    private final IntPredicate signature;
    private final boolean all;

    private TagSelector(IntPredicate main, IntPredicate signature, boolean all) {
        this.main = main;
        this.signature = signature;
        this.all = all;
    }

    /** Returns a selector for {@link #NEVRA} and the given tags of either header. */
    public static TagSelector of(HeaderTag<?>... tags) {
        return NEVRA.with(tags);
    }

    /**
     * Returns a selector for {@link #NEVRA} and the main-header tags whose numbers match a predicate.
     *
     * @param tagNumber the predicate, which must always return the same result for the same number
     */
    public static TagSelector matching(IntPredicate tagNumber) {
        return new TagSelector(NEVRA.main.or(tagNumber), NEVRA.signature, false);
    }

    /** Returns a new selector that adds the given tags to this one's. */
    public TagSelector with(HeaderTag<?>... tags) {
        BitSet mainTags = new BitSet();
        BitSet signatureTags = new BitSet();
        for (HeaderTag<?> tag : tags) {
            (tag instanceof Tag ? mainTags : signatureTags).set(tag.number());
            if (tag.type() == EntryType.I18N_STRING) mainTags.set(Tag.LOCALES.number());
        }
        return with(new TagSelector(
                tag -> tag >= 0 && mainTags.get(tag), tag -> tag >= 0 && signatureTags.get(tag), false));
    }

    /** Returns a selector for the union of this selector's tags and the other's. */
    public TagSelector with(TagSelector other) {
        return all || other.all ? ALL : new TagSelector(main.or(other.main), signature.or(other.signature), false);
    }

    private static boolean isIdentity(int tag) {
        return (tag >= Tag.NAME.number() && tag <= Tag.EPOCH.number())
                || tag == Tag.ARCH.number()
                || tag == Tag.RPM_FORMAT.number();
    }

    boolean isAll() {
        return all;
    }

    void requireAll(String source) {
        if (!all)
            throw new IllegalStateException(
                    source + " was opened with a TagSelector, but this needs every tag; use TagSelector.ALL");
    }

    boolean selectsMain(HeaderIndex index, int tag) {
        if (main.test(tag)) return true;
        // Without SOURCERPM or SOURCEPACKAGE, only the file paths distinguish source from binary packages.
        return (tag == Tag.DIR_NAMES.number() || tag == Tag.OLD_FILE_NAMES.number())
                && index.find(Tag.SOURCE_RPM.number()) < 0
                && index.find(Tag.SOURCE_PACKAGE.number()) < 0;
    }

    boolean selectsSignature(int tag) {
        return signature.test(tag);
    }

    /**
     * Returns whether to copy a tag from an rpmdb blob: a selected tag, or one that distinguishes source from binary
     * packages.
     */
    boolean selectsRecord(int tag) {
        return main.test(tag) || tag == Tag.SOURCE_RPM.number() || tag == Tag.SOURCE_PACKAGE.number();
    }
}
