package org.rpm4j.repo.internal.dnf;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHttpException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.ProxyServer;
import org.rpm4j.internal.http.Tls;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.repo.internal.fetch.LoadOptions;
import org.rpm4j.repo.internal.fetch.Signatures;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;
import org.rpm4j.repo.internal.model.SigningKeys;
import org.rpm4j.repo.internal.rpmmd.Mirrors;
import org.rpm4j.repo.internal.rpmmd.RepositoryReader;

/** One repository in dnf's configuration, with its variables expanded and the options of [main] inherited. */
public record ConfiguredRepository(
        Section section,
        Section main,
        SystemFiles system,
        Variables variables,
        List<SigningKeys.KeyFile> importedKeys) {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{?(\\w+)");
    private static final Set<String> INHERITED = Set.of(
            "enabled",
            "gpgcheck",
            "repo_gpgcheck",
            "skip_if_unavailable",
            "proxy",
            "proxy_username",
            "proxy_password",
            "username",
            "password",
            "sslcacert",
            "sslclientcert",
            "sslclientkey",
            "sslverify",
            "sslverifystatus",
            "gpgkey_dns_verification");

    /** The pattern of a valid id. */
    public static final String ID = "[A-Za-z0-9_.:-]+";

    /** Creates a repository from its section, and throws if dnf would skip that section. */
    public static ConfiguredRepository of(
            Section raw,
            SystemFiles system,
            Variables variables,
            List<SigningKeys.KeyFile> importedKeys,
            Consumer<String> warnings)
            throws RpmFormatException {
        Section own = raw.expanded(variables);
        if (!own.id().matches(ID)) throw own.error("an id may have only letters, digits and -_.:");
        Section main = system.main().expanded(variables).withoutBadValues(warnings);
        String policy = main.text("gpgcheck_policy");
        own = own.withSignatureAliases(policy);
        for (Section override : system.overrides()) {
            if (Glob.matches(variables.expand(override.id()), own.id()))
                own = own.extendedBy(override.expanded(variables).withSignatureAliases(policy));
        }
        return new ConfiguredRepository(
                own.withoutBadValues(warnings).inheriting(main, INHERITED), main, system, variables, importedKeys);
    }

    /**
     * Throws if a URL still contains $releasever. This is a configuration error, so skip_if_unavailable must not hide
     * it as an unreachable server.
     */
    public void requireReleasever() throws RpmFormatException {
        if ((mirrorList() + section.text("baseurl")).matches("(?s).*\\$\\{?releasever.*"))
            throw section.error("its URL needs $releasever, which is not set");
    }

    /** Warns of the options, here and in [main], that are ignored, and throws if one of them is a security check. */
    public void checkOptions(Consumer<String> warnings) throws RpmFormatException {
        OptionTable.warnOfIgnored(main, warnings);
        OptionTable.warnOfIgnored(section, warnings);
        OptionTable.refuseUnsupportedChecks(section);
    }

    private String mirrorList() {
        return section.text(section.text("metalink").isEmpty() ? "mirrorlist" : "metalink");
    }

    public RepositoryData load(LoadOptions common, Machine machine, Signatures signatures) throws IOException {
        try {
            Http http = http(common.http());
            LoadOptions.SignatureCheck signature = common.signature();
            if (signature == null && section.flag("repo_gpgcheck", false))
                signature = signatures.of(section.id(), keys(List.of()), http)::checkRepomd;
            LoadOptions options = new LoadOptions(
                    section.id(),
                    http,
                    signature,
                    common.cache(),
                    common.indexSecret(),
                    common.progress(),
                    packageKeys());

            RepositoryData loaded = RepositoryReader.load(mirrors(http), options);
            // dnf leaves out such a repository if any of its files is unavailable, so none can be left for later.
            if (section.flag("skip_if_unavailable", false)) loaded.requireAllMetadata();
            return loaded.withPriority(section.number("priority", RepositoryData.DEFAULT_PRIORITY))
                    .withRules(new RepositoryRules(
                            patterns("exclude", "excludepkgs"),
                            patterns("includepkgs"),
                            section.flag("module_hotfixes", false),
                            false,
                            machine));
        } catch (IllegalArgumentException e) {
            throw section.error(Failures.reason(e));
        } catch (IOException e) {
            throw withContext(e);
        }
    }

    /**
     * Adds the repository's id and its unset variables to a failure, keeping the type by which callers tell failures
     * apart.
     */
    private IOException withContext(IOException e) throws IOException {
        Failures.rethrowIfFatal(e);
        String unset = VARIABLE.matcher(mirrorList() + " " + section.text("baseurl") + " " + section.text("gpgkey"))
                .results()
                .map(variable -> "; $" + variable.group(1) + " is not set")
                .distinct()
                .collect(Collectors.joining());
        String context = " (repository " + section.id() + unset + ")";
        IOException named;
        if (e instanceof RpmHttpException http) {
            named = http.status().isPresent()
                    ? new RpmHttpException(
                            e.getMessage() + context,
                            http.url(),
                            http.status().getAsInt(),
                            http.retryAfter().orElse(Duration.ZERO))
                    : new RpmHttpException(e.getMessage() + context, http.url(), e.getCause());
        } else if (e instanceof RpmLimitException || section.isErrorOf(e)) {
            return e;
        } else if (e instanceof RpmFormatException format) {
            named = format.line().isPresent()
                    ? RpmFormatException.atLine(format.file(), format.line().getAsLong(), format.reason() + context)
                    : new RpmFormatException(format.file(), format.offset().orElse(-1), format.reason() + context);
        } else if (e instanceof NoSuchFileException absent) {
            named = new NoSuchFileException(
                    absent.getFile(),
                    null,
                    Objects.requireNonNullElse(absent.getReason(), "no such file or directory") + context);
        } else {
            named = new IOException(Failures.describe(e) + context, e);
        }
        Stream.of(e.getSuppressed()).forEach(named::addSuppressed);
        return named;
    }

    private List<String> patterns(String... keys) {
        List<String> disabled = main.list("disable_excludes");
        return Stream.of(main, section)
                .filter(part -> !disabled.contains("all") && !disabled.contains(part.id()))
                .flatMap(part -> part.list(keys).stream())
                .toList();
    }

    /** Returns the settings for downloading packages, without any network access. */
    public PackageOrigin origin(Http common) throws IOException {
        try {
            return new PackageOrigin(credentialUrls(), http(common), packageKeys());
        } catch (IllegalArgumentException e) {
            throw section.error(Failures.reason(e));
        }
    }

    /**
     * Returns the URLs whose credentials are reused for other files on the same servers. The query string of a mirror
     * list URL is dropped, since it applies only to that list.
     */
    private List<URI> credentialUrls() {
        return Stream.concat(
                        section.list("baseurl").stream(),
                        section.list("metalink", "mirrorlist").stream().map(url -> url.replaceFirst("\\?.*", "")))
                .map(this::parseUrl)
                .filter(Urls::isHttp)
                .map(Urls::asDirectory)
                .toList();
    }

    private Optional<SigningKeys> packageKeys() throws IOException {
        return section.flag("gpgcheck", false) ? Optional.of(keys(importedKeys)) : Optional.empty();
    }

    private SigningKeys keys(List<SigningKeys.KeyFile> atHand) throws IOException {
        List<URI> urls = new ArrayList<>();
        List<SigningKeys.KeyFile> files = new ArrayList<>(atHand);
        for (String url : section.list("gpgkey")) {
            URI key = Urls.parse(url.startsWith("/") ? "file://" + url : url);
            if (Urls.isFile(key) && system.imageKeys().containsKey(key.getPath())) {
                files.add(requireNonNull(system.imageKeys().get(key.getPath())));
                continue;
            }
            if (Urls.isFile(key))
                key = system.locate(Urls.toPath(key).toString()).toUri();
            for (URI credentialUrl : credentialUrls()) key = Urls.withCredentialsAndQueryOf(credentialUrl, key);
            urls.add(key);
        }
        return new SigningKeys(urls, files);
    }

    private URI parseUrl(String url) {
        return Urls.parse(
                url.startsWith("/")
                        ? "file://" + url
                        : Urls.withUser(url, section.text("username"), section.text("password")));
    }

    private Mirrors mirrors(Http http) throws IOException {
        String list = mirrorList();
        List<URI> bases = section.list("baseurl").stream()
                .map(this::parseUrl)
                .filter(uri -> Urls.isHttp(uri) || Urls.isFile(uri))
                .toList();
        if (list.isEmpty() && bases.isEmpty())
            throw section.error("it has no metalink, no mirrorlist and no http, https or file baseurl");
        if (list.isEmpty()) return new Mirrors(bases, List.of());
        URI uri = parseUrl(list);
        Mirrors listed;
        try {
            listed = Mirrors.parse(
                    http.read(uri, Mirrors.MAX_BYTES),
                    Urls.redacted(uri),
                    !section.text("metalink").isEmpty() || list.contains("metalink"),
                    Urls.isFile(uri),
                    variables::expand);
        } catch (IOException e) {
            if (bases.isEmpty()) throw e;
            return new Mirrors(bases, List.of());
        }
        URI credentialUrl = Urls.parse(uri.toString().replaceFirst("\\?.*", ""));
        return new Mirrors(
                Stream.concat(
                                listed.urls().stream()
                                        .map(mirror -> Urls.withCredentialsAndQueryOf(credentialUrl, mirror)),
                                bases.stream())
                        .toList(),
                listed.indexChecksums());
    }

    private Http http(Http common) throws IOException {
        Tls tls = common.tls();
        if (!section.text("sslcacert").isEmpty())
            tls = tls.withCaCertificates(system.locate(section.text("sslcacert")));
        String certificate = section.text("sslclientcert");
        if (!certificate.isEmpty())
            tls = tls.withClient(
                    system.locate(certificate),
                    system.locate(section.values().getOrDefault("sslclientkey", certificate)));
        Http http = common.withTls(section.flag("sslverify", true) ? tls : tls.unverified());
        if (!section.text("proxy_username").isEmpty())
            http = http.withProxyLogin(section.text("proxy_username"), section.text("proxy_password"));
        String proxy = section.text("proxy");
        // As in dnf, an empty value or _none_ cancels only the proxy of [main], not the environment's.
        return proxy.matches("|_none_") || common.proxy() != null ? http : http.withProxy(ProxyServer.parse(proxy));
    }
}
