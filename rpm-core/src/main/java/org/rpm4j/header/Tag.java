package org.rpm4j.header;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tag of the main header, with the Java type of its value. There is a constant for each tag that rpm stores there.
 * Read any other tag by number, with {@link Header#entry(int)}. Immutable.
 *
 * @param <T> the Java type of the value
 */
public final class Tag<T> extends HeaderTag<T> {
    private static final @Nullable Tag<?>[] BY_NUMBER = new Tag<?>[5125];

    /** The locales of the translated strings, in the order in which they are stored. */
    public static final Tag<List<String>> LOCALES = define(100, "HEADERI18NTABLE", Shape.TEXTS);
    /** Public keys, in a gpg-pubkey header. */
    public static final Tag<List<String>> PUBKEYS = define(266, "PUBKEYS", Shape.TEXTS);
    /** The package's name. */
    public static final Tag<String> NAME = define(1000, "NAME", Shape.TEXT);
    /** The upstream version. */
    public static final Tag<String> VERSION = define(1001, "VERSION", Shape.TEXT);
    /** The release. */
    public static final Tag<String> RELEASE = define(1002, "RELEASE", Shape.TEXT);
    /** The epoch. */
    public static final Tag<Long> EPOCH = define(1003, "EPOCH", Shape.INT);
    /** A one-line description. */
    public static final Tag<String> SUMMARY = define(1004, "SUMMARY", Shape.TRANSLATED);
    /** The long description. */
    public static final Tag<String> DESCRIPTION = define(1005, "DESCRIPTION", Shape.TRANSLATED);
    /** When the package was built. */
    public static final Tag<Instant> BUILD_TIME = define(1006, "BUILDTIME", Shape.TIME);
    /** The name of the host that built the package. */
    public static final Tag<String> BUILD_HOST = define(1007, "BUILDHOST", Shape.TEXT);
    /** When the package was installed. */
    public static final Tag<Instant> INSTALL_TIME = define(1008, "INSTALLTIME", Shape.TIME);
    /** The installed size, if it fits 32 bits. */
    public static final Tag<Long> SIZE = define(1009, "SIZE", Shape.INT);
    /** The distribution. */
    public static final Tag<String> DISTRIBUTION = define(1010, "DISTRIBUTION", Shape.TEXT);
    /** The vendor. */
    public static final Tag<String> VENDOR = define(1011, "VENDOR", Shape.TEXT);
    /** An icon in GIF format. */
    public static final Tag<ByteBuffer> GIF = define(1012, "GIF", Shape.BYTES);
    /** An icon in XPM format. */
    public static final Tag<ByteBuffer> XPM = define(1013, "XPM", Shape.BYTES);
    /** The licence. */
    public static final Tag<String> LICENSE = define(1014, "LICENSE", Shape.TEXT);
    /** Who built the package. */
    public static final Tag<String> PACKAGER = define(1015, "PACKAGER", Shape.TEXT);
    /** The package group, from the spec file's {@code Group} tag. */
    public static final Tag<String> GROUP = define(1016, "GROUP", Shape.TRANSLATED);
    /** The source files of a source package. */
    public static final Tag<List<String>> SOURCE = define(1018, "SOURCE", Shape.TEXTS);
    /** The patches of a source package. */
    public static final Tag<List<String>> PATCH = define(1019, "PATCH", Shape.TEXTS);
    /** The upstream home page. */
    public static final Tag<String> URL = define(1020, "URL", Shape.TEXT);
    /** The operating system. */
    public static final Tag<String> OS = define(1021, "OS", Shape.TEXT);
    /** The architecture; for a source package, the one it was built on. */
    public static final Tag<String> ARCH = define(1022, "ARCH", Shape.TEXT);
    /** The body of {@code %pre}. */
    public static final Tag<String> PRE_IN = define(1023, "PREIN", Shape.TEXT);
    /** The body of {@code %post}. */
    public static final Tag<String> POST_IN = define(1024, "POSTIN", Shape.TEXT);
    /** The body of {@code %preun}. */
    public static final Tag<String> PRE_UN = define(1025, "PREUN", Shape.TEXT);
    /** The body of {@code %postun}. */
    public static final Tag<String> POST_UN = define(1026, "POSTUN", Shape.TEXT);
    /** Full file paths, in old packages that have no {@link #BASE_NAMES}. */
    public static final Tag<List<String>> OLD_FILE_NAMES = define(1027, "OLDFILENAMES", Shape.TEXTS);
    /** Each file's size, if all fit 32 bits. */
    public static final Tag<List<Long>> FILE_SIZES = define(1028, "FILESIZES", Shape.INTS);
    /** Each file's state, once installed. */
    public static final Tag<List<Long>> FILE_STATES = define(1029, "FILESTATES", Shape.CHARS);
    /** Each file's type and permissions. */
    public static final Tag<List<Long>> FILE_MODES = define(1030, "FILEMODES", Shape.SHORTS);
    /** Each device node's number. */
    public static final Tag<List<Long>> FILE_RDEVS = define(1033, "FILERDEVS", Shape.SHORTS);
    /** Each file's modification time. */
    public static final Tag<List<Instant>> FILE_MTIMES = define(1034, "FILEMTIMES", Shape.TIMES);
    /** Each file's digest in hexadecimal, computed with {@link #FILE_DIGEST_ALGO}. */
    public static final Tag<List<String>> FILE_DIGESTS = define(1035, "FILEDIGESTS", Shape.TEXTS);
    /** Each symbolic link's target. */
    public static final Tag<List<String>> FILE_LINK_TOS = define(1036, "FILELINKTOS", Shape.TEXTS);
    /** Each file's flags, such as config, doc and ghost. */
    public static final Tag<List<Long>> FILE_FLAGS = define(1037, "FILEFLAGS", Shape.INTS);
    /** Each file's owner. */
    public static final Tag<List<String>> FILE_USER_NAME = define(1039, "FILEUSERNAME", Shape.TEXTS);
    /** Each file's group. */
    public static final Tag<List<String>> FILE_GROUP_NAME = define(1040, "FILEGROUPNAME", Shape.TEXTS);
    /** An icon. */
    public static final Tag<ByteBuffer> ICON = define(1043, "ICON", Shape.BYTES);
    /** The file name of the source package. */
    public static final Tag<String> SOURCE_RPM = define(1044, "SOURCERPM", Shape.TEXT);
    /** What {@code rpm --verify} checks of each file. */
    public static final Tag<List<Long>> FILE_VERIFY_FLAGS = define(1045, "FILEVERIFYFLAGS", Shape.INTS);
    /** The uncompressed size of the payload, in old packages. */
    public static final Tag<Long> ARCHIVE_SIZE = define(1046, "ARCHIVESIZE", Shape.INT);
    /** The name of each provide. */
    public static final Tag<List<String>> PROVIDE_NAME = define(1047, "PROVIDENAME", Shape.TEXTS);
    /** The flags of each requirement. */
    public static final Tag<List<Long>> REQUIRE_FLAGS = define(1048, "REQUIREFLAGS", Shape.INTS);
    /** The name of each requirement. */
    public static final Tag<List<String>> REQUIRE_NAME = define(1049, "REQUIRENAME", Shape.TEXTS);
    /** The version of each requirement. */
    public static final Tag<List<String>> REQUIRE_VERSION = define(1050, "REQUIREVERSION", Shape.TEXTS);
    /** The numbers of the sources left out of a nosrc package. */
    public static final Tag<List<Long>> NO_SOURCE = define(1051, "NOSOURCE", Shape.INTS);
    /** The numbers of the patches left out of a nosrc package. */
    public static final Tag<List<Long>> NO_PATCH = define(1052, "NOPATCH", Shape.INTS);
    /** The flags of each conflict. */
    public static final Tag<List<Long>> CONFLICT_FLAGS = define(1053, "CONFLICTFLAGS", Shape.INTS);
    /** The name of each conflict. */
    public static final Tag<List<String>> CONFLICT_NAME = define(1054, "CONFLICTNAME", Shape.TEXTS);
    /** The version of each conflict. */
    public static final Tag<List<String>> CONFLICT_VERSION = define(1055, "CONFLICTVERSION", Shape.TEXTS);
    /** Architectures on which the package does not build. */
    public static final Tag<List<String>> EXCLUDE_ARCH = define(1059, "EXCLUDEARCH", Shape.TEXTS);
    /** Operating systems on which the package does not build. */
    public static final Tag<List<String>> EXCLUDE_OS = define(1060, "EXCLUDEOS", Shape.TEXTS);
    /** The only architectures on which the package builds. */
    public static final Tag<List<String>> EXCLUSIVE_ARCH = define(1061, "EXCLUSIVEARCH", Shape.TEXTS);
    /** The only operating systems on which the package builds. */
    public static final Tag<List<String>> EXCLUSIVE_OS = define(1062, "EXCLUSIVEOS", Shape.TEXTS);
    /** The version of rpm that built the package. */
    public static final Tag<String> RPM_VERSION = define(1064, "RPMVERSION", Shape.TEXT);
    /** The body of each trigger. */
    public static final Tag<List<String>> TRIGGER_SCRIPTS = define(1065, "TRIGGERSCRIPTS", Shape.TEXTS);
    /** The name of each trigger condition. */
    public static final Tag<List<String>> TRIGGER_NAME = define(1066, "TRIGGERNAME", Shape.TEXTS);
    /** The version of each trigger condition. */
    public static final Tag<List<String>> TRIGGER_VERSION = define(1067, "TRIGGERVERSION", Shape.TEXTS);
    /** The flags of each trigger condition. */
    public static final Tag<List<Long>> TRIGGER_FLAGS = define(1068, "TRIGGERFLAGS", Shape.INTS);
    /** The script index of each trigger condition. */
    public static final Tag<List<Long>> TRIGGER_INDEX = define(1069, "TRIGGERINDEX", Shape.INTS);
    /** The body of {@code %verifyscript}. */
    public static final Tag<String> VERIFY_SCRIPT = define(1079, "VERIFYSCRIPT", Shape.TEXT);
    /** Each changelog entry's time. */
    public static final Tag<List<Instant>> CHANGELOG_TIME = define(1080, "CHANGELOGTIME", Shape.TIMES);
    /** Each changelog entry's author. */
    public static final Tag<List<String>> CHANGELOG_NAME = define(1081, "CHANGELOGNAME", Shape.TEXTS);
    /** Each changelog entry's text. */
    public static final Tag<List<String>> CHANGELOG_TEXT = define(1082, "CHANGELOGTEXT", Shape.TEXTS);
    /** The interpreter of {@code %pre}, with its arguments. */
    public static final Tag<List<String>> PRE_IN_PROG = define(1085, "PREINPROG", Shape.TEXTS);
    /** The interpreter of {@code %post}, with its arguments. */
    public static final Tag<List<String>> POST_IN_PROG = define(1086, "POSTINPROG", Shape.TEXTS);
    /** The interpreter of {@code %preun}, with its arguments. */
    public static final Tag<List<String>> PRE_UN_PROG = define(1087, "PREUNPROG", Shape.TEXTS);
    /** The interpreter of {@code %postun}, with its arguments. */
    public static final Tag<List<String>> POST_UN_PROG = define(1088, "POSTUNPROG", Shape.TEXTS);
    /** The architectures that a source package builds for. */
    public static final Tag<List<String>> BUILD_ARCHS = define(1089, "BUILDARCHS", Shape.TEXTS);
    /** The name of each obsolete. */
    public static final Tag<List<String>> OBSOLETE_NAME = define(1090, "OBSOLETENAME", Shape.TEXTS);
    /** The interpreter of {@code %verifyscript}, with its arguments. */
    public static final Tag<List<String>> VERIFY_SCRIPT_PROG = define(1091, "VERIFYSCRIPTPROG", Shape.TEXTS);
    /** The interpreter of each trigger. */
    public static final Tag<List<String>> TRIGGER_SCRIPT_PROG = define(1092, "TRIGGERSCRIPTPROG", Shape.TEXTS);
    /** An opaque string shared by the packages of one build. */
    public static final Tag<String> COOKIE = define(1094, "COOKIE", Shape.TEXT);
    /** Each file's device, for finding hard links. */
    public static final Tag<List<Long>> FILE_DEVICES = define(1095, "FILEDEVICES", Shape.INTS);
    /** Each file's inode, for finding hard links. */
    public static final Tag<List<Long>> FILE_INODES = define(1096, "FILEINODES", Shape.INTS);
    /** Each file's language. */
    public static final Tag<List<String>> FILE_LANGS = define(1097, "FILELANGS", Shape.TEXTS);
    /** The path prefixes that can be relocated at installation. */
    public static final Tag<List<String>> PREFIXES = define(1098, "PREFIXES", Shape.TEXTS);
    /** The directories to which the {@link #PREFIXES} were installed. */
    public static final Tag<List<String>> INST_PREFIXES = define(1099, "INSTPREFIXES", Shape.TEXTS);
    /** Marks a source package. */
    public static final Tag<Long> SOURCE_PACKAGE = define(1106, "SOURCEPACKAGE", Shape.INT);
    /** The flags of each provide. */
    public static final Tag<List<Long>> PROVIDE_FLAGS = define(1112, "PROVIDEFLAGS", Shape.INTS);
    /** The version of each provide. */
    public static final Tag<List<String>> PROVIDE_VERSION = define(1113, "PROVIDEVERSION", Shape.TEXTS);
    /** The flags of each obsolete. */
    public static final Tag<List<Long>> OBSOLETE_FLAGS = define(1114, "OBSOLETEFLAGS", Shape.INTS);
    /** The version of each obsolete. */
    public static final Tag<List<String>> OBSOLETE_VERSION = define(1115, "OBSOLETEVERSION", Shape.TEXTS);
    /** Each file's index into {@link #DIR_NAMES}. */
    public static final Tag<List<Long>> DIR_INDEXES = define(1116, "DIRINDEXES", Shape.INTS);
    /** Each file's name without its directory. */
    public static final Tag<List<String>> BASE_NAMES = define(1117, "BASENAMES", Shape.TEXTS);
    /** The directories of the files, each with a final slash. */
    public static final Tag<List<String>> DIR_NAMES = define(1118, "DIRNAMES", Shape.TEXTS);
    /** {@link #DIR_INDEXES} before relocation. */
    public static final Tag<List<Long>> ORIG_DIR_INDEXES = define(1119, "ORIGDIRINDEXES", Shape.INTS);
    /** {@link #BASE_NAMES} before relocation. */
    public static final Tag<List<String>> ORIG_BASE_NAMES = define(1120, "ORIGBASENAMES", Shape.TEXTS);
    /** {@link #DIR_NAMES} before relocation. */
    public static final Tag<List<String>> ORIG_DIR_NAMES = define(1121, "ORIGDIRNAMES", Shape.TEXTS);
    /** The compiler flags of the build. */
    public static final Tag<String> OPT_FLAGS = define(1122, "OPTFLAGS", Shape.TEXT);
    /** The distribution's URL for the package. */
    public static final Tag<String> DIST_URL = define(1123, "DISTURL", Shape.TEXT);
    /** The archive format: {@code cpio}, or {@code drpm} for a delta. */
    public static final Tag<String> PAYLOAD_FORMAT = define(1124, "PAYLOADFORMAT", Shape.TEXT);
    /** The name of the payload's compression algorithm, such as {@code zstd}. */
    public static final Tag<String> PAYLOAD_COMPRESSOR = define(1125, "PAYLOADCOMPRESSOR", Shape.TEXT);
    /** The payload's compression level and options. */
    public static final Tag<String> PAYLOAD_FLAGS = define(1126, "PAYLOADFLAGS", Shape.TEXT);
    /** The multilib colour of the transaction that installed the package. */
    public static final Tag<Long> INSTALL_COLOR = define(1127, "INSTALLCOLOR", Shape.INT);
    /** The id of the installing transaction. */
    public static final Tag<Long> INSTALL_TID = define(1128, "INSTALLTID", Shape.INT);
    /** The id of the removing transaction. */
    public static final Tag<Long> REMOVE_TID = define(1129, "REMOVETID", Shape.INT);
    /** The platform, such as {@code x86_64-redhat-linux-gnu}. */
    public static final Tag<String> PLATFORM = define(1132, "PLATFORM", Shape.TEXT);
    /** The name of each patched package. */
    public static final Tag<List<String>> PATCHES_NAME = define(1133, "PATCHESNAME", Shape.TEXTS);
    /** The flags of each patched package. */
    public static final Tag<List<Long>> PATCHES_FLAGS = define(1134, "PATCHESFLAGS", Shape.INTS);
    /** The version of each patched package. */
    public static final Tag<List<String>> PATCHES_VERSION = define(1135, "PATCHESVERSION", Shape.TEXTS);
    /** Each file's multilib colour, which is its ELF class: 1 for 32 bits, 2 for 64. */
    public static final Tag<List<Long>> FILE_COLORS = define(1140, "FILECOLORS", Shape.INTS);
    /** Each file's index into {@link #CLASS_DICT}. */
    public static final Tag<List<Long>> FILE_CLASS = define(1141, "FILECLASS", Shape.INTS);
    /** Descriptions of file types. */
    public static final Tag<List<String>> CLASS_DICT = define(1142, "CLASSDICT", Shape.TEXTS);
    /** Where each file's entries start in {@link #DEPENDS_DICT}. */
    public static final Tag<List<Long>> FILE_DEPENDS_X = define(1143, "FILEDEPENDSX", Shape.INTS);
    /** How many entries each file has in {@link #DEPENDS_DICT}. */
    public static final Tag<List<Long>> FILE_DEPENDS_N = define(1144, "FILEDEPENDSN", Shape.INTS);
    /** References from files to the dependencies that were generated from them. */
    public static final Tag<List<Long>> DEPENDS_DICT = define(1145, "DEPENDSDICT", Shape.INTS);
    /** The MD5 digest of the source package. */
    public static final Tag<ByteBuffer> SOURCE_PKG_ID = define(1146, "SOURCEPKGID", Shape.BYTES);
    /** Each file's SELinux context, in old packages. */
    public static final Tag<List<String>> FILE_CONTEXTS = define(1147, "FILECONTEXTS", Shape.TEXTS);
    /** SELinux policy modules. */
    public static final Tag<List<String>> POLICIES = define(1150, "POLICIES", Shape.TEXTS);
    /** The body of {@code %pretrans}. */
    public static final Tag<String> PRE_TRANS = define(1151, "PRETRANS", Shape.TEXT);
    /** The body of {@code %posttrans}. */
    public static final Tag<String> POST_TRANS = define(1152, "POSTTRANS", Shape.TEXT);
    /** The interpreter of {@code %pretrans}, with its arguments. */
    public static final Tag<List<String>> PRE_TRANS_PROG = define(1153, "PRETRANSPROG", Shape.TEXTS);
    /** The interpreter of {@code %posttrans}, with its arguments. */
    public static final Tag<List<String>> POST_TRANS_PROG = define(1154, "POSTTRANSPROG", Shape.TEXTS);
    /** The distribution's short name. */
    public static final Tag<String> DIST_TAG = define(1155, "DISTTAG", Shape.TEXT);
    /** The name of each old-style suggestion or recommendation. */
    public static final Tag<List<String>> OLD_SUGGESTS_NAME = define(1156, "OLDSUGGESTSNAME", Shape.TEXTS);
    /** The version of each old-style suggestion or recommendation. */
    public static final Tag<List<String>> OLD_SUGGESTS_VERSION = define(1157, "OLDSUGGESTSVERSION", Shape.TEXTS);
    /** The flags of each old-style suggestion or recommendation. */
    public static final Tag<List<Long>> OLD_SUGGESTS_FLAGS = define(1158, "OLDSUGGESTSFLAGS", Shape.INTS);
    /** The name of each old-style enhancement or supplement. */
    public static final Tag<List<String>> OLD_ENHANCES_NAME = define(1159, "OLDENHANCESNAME", Shape.TEXTS);
    /** The version of each old-style enhancement or supplement. */
    public static final Tag<List<String>> OLD_ENHANCES_VERSION = define(1160, "OLDENHANCESVERSION", Shape.TEXTS);
    /** The flags of each old-style enhancement or supplement. */
    public static final Tag<List<Long>> OLD_ENHANCES_FLAGS = define(1161, "OLDENHANCESFLAGS", Shape.INTS);
    /** Each file's size, in 64 bits. */
    public static final Tag<List<Long>> LONG_FILE_SIZES = define(5008, "LONGFILESIZES", Shape.LONGS);
    /** The installed size, in 64 bits. */
    public static final Tag<Long> LONG_SIZE = define(5009, "LONGSIZE", Shape.LONG);
    /** Each file's POSIX capabilities. */
    public static final Tag<List<String>> FILE_CAPS = define(5010, "FILECAPS", Shape.TEXTS);
    /** The OpenPGP hash algorithm ID of the file digests; MD5 if absent. */
    public static final Tag<Long> FILE_DIGEST_ALGO = define(5011, "FILEDIGESTALGO", Shape.INT);
    /** The URL for bug reports. */
    public static final Tag<String> BUG_URL = define(5012, "BUGURL", Shape.TEXT);
    /** The flags of {@code %pre}. */
    public static final Tag<Long> PRE_IN_FLAGS = define(5020, "PREINFLAGS", Shape.INT);
    /** The flags of {@code %post}. */
    public static final Tag<Long> POST_IN_FLAGS = define(5021, "POSTINFLAGS", Shape.INT);
    /** The flags of {@code %preun}. */
    public static final Tag<Long> PRE_UN_FLAGS = define(5022, "PREUNFLAGS", Shape.INT);
    /** The flags of {@code %postun}. */
    public static final Tag<Long> POST_UN_FLAGS = define(5023, "POSTUNFLAGS", Shape.INT);
    /** The flags of {@code %pretrans}. */
    public static final Tag<Long> PRE_TRANS_FLAGS = define(5024, "PRETRANSFLAGS", Shape.INT);
    /** The flags of {@code %posttrans}. */
    public static final Tag<Long> POST_TRANS_FLAGS = define(5025, "POSTTRANSFLAGS", Shape.INT);
    /** The flags of {@code %verifyscript}. */
    public static final Tag<Long> VERIFY_SCRIPT_FLAGS = define(5026, "VERIFYSCRIPTFLAGS", Shape.INT);
    /** The flags of each trigger. */
    public static final Tag<List<Long>> TRIGGER_SCRIPT_FLAGS = define(5027, "TRIGGERSCRIPTFLAGS", Shape.INTS);
    /** The names of the SELinux policy modules. */
    public static final Tag<List<String>> POLICY_NAMES = define(5030, "POLICYNAMES", Shape.TEXTS);
    /** The types of the SELinux policy modules. */
    public static final Tag<List<String>> POLICY_TYPES = define(5031, "POLICYTYPES", Shape.TEXTS);
    /** The module of each of {@link #POLICY_TYPES}. */
    public static final Tag<List<Long>> POLICY_TYPES_INDEXES = define(5032, "POLICYTYPESINDEXES", Shape.INTS);
    /** The flags of the SELinux policy modules. */
    public static final Tag<List<Long>> POLICY_FLAGS = define(5033, "POLICYFLAGS", Shape.INTS);
    /** The location of the source in version control. */
    public static final Tag<String> VCS = define(5034, "VCS", Shape.TEXT);
    /** The name of each {@code OrderWithRequires} dependency. */
    public static final Tag<List<String>> ORDER_NAME = define(5035, "ORDERNAME", Shape.TEXTS);
    /** The version of each {@code OrderWithRequires} dependency. */
    public static final Tag<List<String>> ORDER_VERSION = define(5036, "ORDERVERSION", Shape.TEXTS);
    /** The flags of each {@code OrderWithRequires} dependency. */
    public static final Tag<List<Long>> ORDER_FLAGS = define(5037, "ORDERFLAGS", Shape.INTS);
    /** The name of each recommendation. */
    public static final Tag<List<String>> RECOMMEND_NAME = define(5046, "RECOMMENDNAME", Shape.TEXTS);
    /** The version of each recommendation. */
    public static final Tag<List<String>> RECOMMEND_VERSION = define(5047, "RECOMMENDVERSION", Shape.TEXTS);
    /** The flags of each recommendation. */
    public static final Tag<List<Long>> RECOMMEND_FLAGS = define(5048, "RECOMMENDFLAGS", Shape.INTS);
    /** The name of each suggestion. */
    public static final Tag<List<String>> SUGGEST_NAME = define(5049, "SUGGESTNAME", Shape.TEXTS);
    /** The version of each suggestion. */
    public static final Tag<List<String>> SUGGEST_VERSION = define(5050, "SUGGESTVERSION", Shape.TEXTS);
    /** The flags of each suggestion. */
    public static final Tag<List<Long>> SUGGEST_FLAGS = define(5051, "SUGGESTFLAGS", Shape.INTS);
    /** The name of each supplement. */
    public static final Tag<List<String>> SUPPLEMENT_NAME = define(5052, "SUPPLEMENTNAME", Shape.TEXTS);
    /** The version of each supplement. */
    public static final Tag<List<String>> SUPPLEMENT_VERSION = define(5053, "SUPPLEMENTVERSION", Shape.TEXTS);
    /** The flags of each supplement. */
    public static final Tag<List<Long>> SUPPLEMENT_FLAGS = define(5054, "SUPPLEMENTFLAGS", Shape.INTS);
    /** The name of each enhancement. */
    public static final Tag<List<String>> ENHANCE_NAME = define(5055, "ENHANCENAME", Shape.TEXTS);
    /** The version of each enhancement. */
    public static final Tag<List<String>> ENHANCE_VERSION = define(5056, "ENHANCEVERSION", Shape.TEXTS);
    /** The flags of each enhancement. */
    public static final Tag<List<Long>> ENHANCE_FLAGS = define(5057, "ENHANCEFLAGS", Shape.INTS);
    /** {@code utf-8}, if the package declares that all its strings are UTF-8. */
    public static final Tag<String> ENCODING = define(5062, "ENCODING", Shape.TEXT);
    /** The body of each file trigger. */
    public static final Tag<List<String>> FILE_TRIGGER_SCRIPTS = define(5066, "FILETRIGGERSCRIPTS", Shape.TEXTS);
    /** The interpreter of each file trigger. */
    public static final Tag<List<String>> FILE_TRIGGER_SCRIPT_PROG = define(5067, "FILETRIGGERSCRIPTPROG", Shape.TEXTS);
    /** The flags of each file trigger. */
    public static final Tag<List<Long>> FILE_TRIGGER_SCRIPT_FLAGS = define(5068, "FILETRIGGERSCRIPTFLAGS", Shape.INTS);
    /** The name of each file trigger condition. */
    public static final Tag<List<String>> FILE_TRIGGER_NAME = define(5069, "FILETRIGGERNAME", Shape.TEXTS);
    /** The script index of each file trigger condition. */
    public static final Tag<List<Long>> FILE_TRIGGER_INDEX = define(5070, "FILETRIGGERINDEX", Shape.INTS);
    /** The version of each file trigger condition. */
    public static final Tag<List<String>> FILE_TRIGGER_VERSION = define(5071, "FILETRIGGERVERSION", Shape.TEXTS);
    /** The flags of each file trigger condition. */
    public static final Tag<List<Long>> FILE_TRIGGER_FLAGS = define(5072, "FILETRIGGERFLAGS", Shape.INTS);
    /** The body of each transaction file trigger. */
    public static final Tag<List<String>> TRANS_FILE_TRIGGER_SCRIPTS =
            define(5076, "TRANSFILETRIGGERSCRIPTS", Shape.TEXTS);
    /** The interpreter of each transaction file trigger. */
    public static final Tag<List<String>> TRANS_FILE_TRIGGER_SCRIPT_PROG =
            define(5077, "TRANSFILETRIGGERSCRIPTPROG", Shape.TEXTS);
    /** The flags of each transaction file trigger. */
    public static final Tag<List<Long>> TRANS_FILE_TRIGGER_SCRIPT_FLAGS =
            define(5078, "TRANSFILETRIGGERSCRIPTFLAGS", Shape.INTS);
    /** The name of each transaction file trigger condition. */
    public static final Tag<List<String>> TRANS_FILE_TRIGGER_NAME = define(5079, "TRANSFILETRIGGERNAME", Shape.TEXTS);
    /** The script index of each transaction file trigger condition. */
    public static final Tag<List<Long>> TRANS_FILE_TRIGGER_INDEX = define(5080, "TRANSFILETRIGGERINDEX", Shape.INTS);
    /** The version of each transaction file trigger condition. */
    public static final Tag<List<String>> TRANS_FILE_TRIGGER_VERSION =
            define(5081, "TRANSFILETRIGGERVERSION", Shape.TEXTS);
    /** The flags of each transaction file trigger condition. */
    public static final Tag<List<Long>> TRANS_FILE_TRIGGER_FLAGS = define(5082, "TRANSFILETRIGGERFLAGS", Shape.INTS);
    /** Each file trigger's priority. */
    public static final Tag<List<Long>> FILE_TRIGGER_PRIORITIES = define(5084, "FILETRIGGERPRIORITIES", Shape.INTS);
    /** Each transaction file trigger's priority. */
    public static final Tag<List<Long>> TRANS_FILE_TRIGGER_PRIORITIES =
            define(5085, "TRANSFILETRIGGERPRIORITIES", Shape.INTS);
    /** Each file's IMA signature. */
    public static final Tag<List<String>> FILE_SIGNATURES = define(5090, "FILESIGNATURES", Shape.TEXTS);
    /** The length of the IMA signatures. */
    public static final Tag<Long> FILE_SIGNATURE_LENGTH = define(5091, "FILESIGNATURELENGTH", Shape.INT);
    /** The SHA-256 digest of the compressed payload; {@code PAYLOADDIGEST} in rpm 4. */
    public static final Tag<List<String>> PAYLOAD_SHA256 = define(5092, "PAYLOADSHA256", Shape.TEXTS);
    /** The OpenPGP hash algorithm ID of {@link #PAYLOAD_SHA256}. */
    public static final Tag<Long> PAYLOAD_SHA256_ALGO = define(5093, "PAYLOADSHA256ALGO", Shape.INT);
    /** The module stream that the package belongs to. */
    public static final Tag<String> MODULARITY_LABEL = define(5096, "MODULARITYLABEL", Shape.TEXT);
    /** The SHA-256 digest of the uncompressed payload. */
    public static final Tag<List<String>> PAYLOAD_SHA256_ALT = define(5097, "PAYLOADSHA256ALT", Shape.TEXTS);
    /** The expanded spec file, in a source package. */
    public static final Tag<String> SPEC = define(5099, "SPEC", Shape.TEXT);
    /** The URL of the upstream translation project. */
    public static final Tag<String> TRANSLATION_URL = define(5100, "TRANSLATIONURL", Shape.TEXT);
    /** The URL that lists upstream releases. */
    public static final Tag<String> UPSTREAM_RELEASES = define(5101, "UPSTREAMRELEASES", Shape.TEXT);
    /** The body of {@code %preuntrans}. */
    public static final Tag<String> PRE_UN_TRANS = define(5103, "PREUNTRANS", Shape.TEXT);
    /** The body of {@code %postuntrans}. */
    public static final Tag<String> POST_UN_TRANS = define(5104, "POSTUNTRANS", Shape.TEXT);
    /** The interpreter of {@code %preuntrans}, with its arguments. */
    public static final Tag<List<String>> PRE_UN_TRANS_PROG = define(5105, "PREUNTRANSPROG", Shape.TEXTS);
    /** The interpreter of {@code %postuntrans}, with its arguments. */
    public static final Tag<List<String>> POST_UN_TRANS_PROG = define(5106, "POSTUNTRANSPROG", Shape.TEXTS);
    /** The flags of {@code %preuntrans}. */
    public static final Tag<Long> PRE_UN_TRANS_FLAGS = define(5107, "PREUNTRANSFLAGS", Shape.INT);
    /** The flags of {@code %postuntrans}. */
    public static final Tag<Long> POST_UN_TRANS_FLAGS = define(5108, "POSTUNTRANSFLAGS", Shape.INT);
    /** The size of the compressed payload, in format v6. */
    public static final Tag<Long> PAYLOAD_SIZE = define(5112, "PAYLOADSIZE", Shape.LONG);
    /** The size of the uncompressed payload, in format v6. */
    public static final Tag<Long> PAYLOAD_SIZE_ALT = define(5113, "PAYLOADSIZEALT", Shape.LONG);
    /** The version of the package format, from v6 on. */
    public static final Tag<Long> RPM_FORMAT = define(5114, "RPMFORMAT", Shape.INT);
    /** Each file's index into {@link #MIME_DICT}. */
    public static final Tag<List<Long>> FILE_MIME_INDEX = define(5115, "FILEMIMEINDEX", Shape.INTS);
    /** The MIME types of the files. */
    public static final Tag<List<String>> MIME_DICT = define(5116, "MIMEDICT", Shape.TEXTS);
    /** Digests of the whole package file, once installed. */
    public static final Tag<List<String>> PACKAGE_DIGESTS = define(5118, "PACKAGEDIGESTS", Shape.TEXTS);
    /** The algorithms of {@link #PACKAGE_DIGESTS}. */
    public static final Tag<List<Long>> PACKAGE_DIGEST_ALGOS = define(5119, "PACKAGEDIGESTALGOS", Shape.INTS);
    /** The name and version of the source package. */
    public static final Tag<String> SOURCE_NEVR = define(5120, "SOURCENEVR", Shape.TEXT);
    /** The SHA-512 digest of the compressed payload. */
    public static final Tag<String> PAYLOAD_SHA512 = define(5121, "PAYLOADSHA512", Shape.TEXT);
    /** The SHA-512 digest of the uncompressed payload. */
    public static final Tag<String> PAYLOAD_SHA512_ALT = define(5122, "PAYLOADSHA512ALT", Shape.TEXT);
    /** The SHA3-256 digest of the compressed payload. */
    public static final Tag<String> PAYLOAD_SHA3_256 = define(5123, "PAYLOADSHA3_256", Shape.TEXT);
    /** The SHA3-256 digest of the uncompressed payload. */
    public static final Tag<String> PAYLOAD_SHA3_256_ALT = define(5124, "PAYLOADSHA3_256ALT", Shape.TEXT);

    private Tag(int number, String name, Shape<T> shape) {
        super(number, name, shape);
    }

    private static <T> Tag<T> define(int number, String name, Shape<T> shape) {
        Tag<T> tag = new Tag<>(number, name, shape);
        BY_NUMBER[number] = tag;
        return tag;
    }

    static @Nullable Tag<?> lookUp(int number) {
        return number >= 0 && number < BY_NUMBER.length ? BY_NUMBER[number] : null;
    }

    /** Returns the tag with the given number, if it is known. */
    public static Optional<Tag<?>> of(int number) {
        return Optional.ofNullable(lookUp(number));
    }

    /** Returns all known tags, sorted by number. */
    public static List<Tag<?>> values() {
        List<Tag<?>> tags = new ArrayList<>();
        for (Tag<?> tag : BY_NUMBER) {
            if (tag != null) tags.add(tag);
        }
        return List.copyOf(tags);
    }
}
