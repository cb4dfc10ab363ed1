package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.format.HostArch;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.dnf.ConfiguredRepository;
import org.rpm4j.repo.internal.dnf.Section;
import org.rpm4j.repo.internal.dnf.SystemFiles;
import org.rpm4j.repo.internal.dnf.Variables;
import org.rpm4j.repo.internal.download.RepositoryCredentials;
import org.rpm4j.repo.internal.fetch.Signatures;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.model.SigningKeys;
import org.rpm4j.repo.internal.model.SolverOptions;
import org.rpm4j.repo.internal.solver.Architectures;
import org.rpm4j.verify.VerifyPolicy;

/**
 * Reads dnf's configuration, from one .repo file or from a whole system, and loads the repositories that it enables.
 *
 * <pre>{@code
 * DnfConfig config = DnfConfig.read(Path.of("rocky.repo")).releasever("9");
 * Resolver resolver = Resolver.builder(config.load())
 *         .weakDependencies(config.installsWeakDependencies())
 *         .build();
 * config.warnings().forEach(System.err::println);
 * }</pre>
 *
 * <p>The loaded repositories carry their priorities, excludes, module streams, architecture, mirrors, credentials and
 * keys, so {@link Resolver} and {@link Downloads} need no further configuration. The exception is weak dependencies,
 * which stay off unless you pass {@link #installsWeakDependencies()} to the resolver's builder.
 *
 * <p>The configuration files are read once, when this object is created. Only {@link #load()} uses the network. The
 * setters modify this object and return it. It is not thread-safe.
 *
 * @since 1.1
 */
public final class DnfConfig {
    private SystemFiles system;
    private TargetSystem target = TargetSystem.builder().build();
    private boolean withSources;
    private final Map<String, String> variables = new HashMap<>();
    private final List<Map.Entry<String, Boolean>> enableOverrides = new ArrayList<>();
    private final Set<String> warnings;
    private final List<String> unavailable = new ArrayList<>();
    private Repository.Loader loader = Repository.loader();
    private Signatures signatures = Signatures.DEFAULT;
    private String arch = "";

    private DnfConfig(SystemFiles system) {
        this.system = system;

        this.warnings = new LinkedHashSet<>(system.warnings());
    }

    /**
     * Reads a .repo file, or a dnf.conf that defines repositories. An environment variable {@code DNF_VAR_name} sets
     * {@code $name}.
     *
     * @throws RpmFormatException if it is malformed, or describes no repository
     */
    public static DnfConfig read(Path file) throws IOException {
        return new DnfConfig(SystemFiles.ofFile(file));
    }

    /**
     * Reads the dnf.conf, .repo files, dnf5's drop-ins and overrides, variables and enabled module streams below a
     * system's root, and takes {@code $releasever} from its os-release. As in dnf, a malformed .repo file is skipped
     * with a warning.
     *
     * <p>This method does not read the rpm database. To get dnf's {@code $releasever} and the imported keys, use
     * {@link #ofSystem(TargetSystem)}.
     */
    public static DnfConfig ofSystem(Path root) throws IOException {
        SystemFiles files = SystemFiles.ofRoot(root);
        files.requireRepositories();
        return new DnfConfig(files);
    }

    /**
     * Returns the configuration that was read from a system or an image, with that system as its {@linkplain #target
     * target}.
     *
     * @since 1.2
     */
    public static DnfConfig ofSystem(TargetSystem system) {
        return new DnfConfig(system.files).target(system);
    }

    /**
     * Takes the architecture, {@code $releasever} and other variables, imported keys and module streams from a system.
     * The values of {@link #arch} and {@link #variable} take precedence. The installed packages count only for a
     * resolver that is {@linkplain Resolver.Builder#target given the system} too.
     *
     * @since 1.2
     */
    public DnfConfig target(TargetSystem system) {
        target = requireNonNull(system);
        return this;
    }

    /**
     * Sets an option, like dnf's {@code --setopt}. A value for a list of packages, such as {@code exclude}, adds to
     * that list.
     *
     * @param name an option of [main], or {@code ID.OPTION} for the repositories whose ids match the glob pattern ID
     * @throws IOException if {@code reposdir} or {@code varsdir} cannot be read. As in dnf, those name directories of
     *     this machine.
     * @throws IllegalArgumentException for {@code gpgcheck_policy}, which only dnf.conf can set
     * @since 1.2
     */
    public DnfConfig option(String name, String value) throws IOException {
        if (name.equals("gpgcheck_policy")) throw new IllegalArgumentException(name + " can be set only in dnf.conf");
        int dot = name.lastIndexOf('.');
        Section setting = new Section(
                "the option " + name,
                0,
                dot < 0 ? "main" : name.substring(0, dot),
                Map.of(name.substring(dot + 1), value));
        if (dot >= 0 && !setting.id().equals("main") && ids().stream().noneMatch(id -> Glob.matches(setting.id(), id)))
            warnings.add("the option " + Syntax.quote(name) + " matches no repository, and is ignored");
        system = system.with(setting);
        warnings.addAll(system.warnings());
        return this;
    }

    /**
     * Adds a repository, like dnf's {@code --repofrompath}. It inherits the options of [main], such as
     * {@code gpgcheck}.
     *
     * @param baseUrl a URL or an absolute path, which may contain variables
     * @throws IllegalArgumentException if the id is malformed or taken
     * @since 1.2
     */
    public DnfConfig addRepository(String id, String baseUrl) {
        if (!id.matches(ConfiguredRepository.ID))
            throw new IllegalArgumentException(
                    "a repository's id has only letters, digits and -_.:, unlike " + Syntax.quote(id));
        if (ids().contains(id)) throw new IllegalArgumentException("a repository is named " + id + " already");
        system = system.withRepository(new Section("the repository " + id, 0, id, Map.of("baseurl", baseUrl)));
        return this;
    }

    /**
     * Adds the repositories of a .repo file, as if it were part of this configuration. They inherit the options of
     * [main], and replace any of the same id.
     *
     * @throws RpmFormatException if the file is malformed, or describes no repository
     * @since 1.2
     */
    public DnfConfig addRepositories(Path file) throws IOException {
        system = system.withFile(SystemFiles.ofFile(file));
        return this;
    }

    /**
     * Also enables the source repository of each enabled repository, as {@code dnf download --source} does. Its id is
     * {@code ID-source}, or {@code NAME-source-rpms} for {@code NAME-rpms}.
     *
     * @since 1.2
     */
    public DnfConfig enableSources() {
        withSources = true;
        return this;
    }

    /** Sets {@code $releasever}. */
    public DnfConfig releasever(String version) {
        return variable("releasever", version);
    }

    /**
     * Sets the architecture used for {@code $arch}, for {@code $basearch} and by the resolver. The default is the
     * {@linkplain #target target}'s, or else this machine's.
     */
    public DnfConfig arch(String arch) {
        this.arch = requireNonNull(arch);
        return this;
    }

    /**
     * Sets a variable, overriding any value from the files or the environment.
     *
     * @param name the name without {@code $}
     * @throws IllegalArgumentException if the name is not made of letters, digits and underscores, or if the value for
     *     {@code releasever} is blank
     */
    public DnfConfig variable(String name, String value) {
        if (!name.matches("[A-Za-z0-9_]+"))
            throw new IllegalArgumentException(
                    "a variable's name has only letters, digits and _, unlike " + Syntax.quote(name));
        if (value.isBlank() && name.equals("releasever")) throw new IllegalArgumentException("releasever is empty");
        variables.put(name, value);
        return this;
    }

    /**
     * Enables the repositories whose ids match a glob pattern, like dnf's {@code --enablerepo}. If several calls of
     * this method and {@link #disable} match an id, the last one wins.
     */
    public DnfConfig enable(String pattern) {
        enableOverrides.add(Map.entry(pattern, true));
        return this;
    }

    /**
     * Disables the repositories whose ids match a glob pattern, like dnf's {@code --disablerepo}. If several calls of
     * this method and {@link #enable} match an id, the last one wins.
     */
    public DnfConfig disable(String pattern) {
        enableOverrides.add(Map.entry(pattern, false));
        return this;
    }

    /**
     * Uses the cache, limits and progress listener of a loader. If the loader has a proxy or a signature check, that
     * overrides the configured one.
     */
    public DnfConfig loader(Repository.Loader loader) {
        this.loader = requireNonNull(loader);
        return this;
    }

    /** Sets the policy for verifying metadata signatures under {@code repo_gpgcheck}. */
    public DnfConfig policy(VerifyPolicy policy) {
        signatures = new Signatures(requireNonNull(policy));
        return this;
    }

    /** Returns the ids of all repositories, enabled or not. */
    public List<String> ids() {
        return configured(warning -> {}).stream()
                .map(repository -> repository.section().id())
                .toList();
    }

    /**
     * Returns the value of {@code install_weak_deps}, which is true by default, for
     * {@link Resolver.Builder#weakDependencies}.
     */
    public boolean installsWeakDependencies() throws IOException {
        return main().flag("install_weak_deps", true);
    }

    /**
     * Returns whether [main] or {@link #option} gives a value to an option.
     *
     * @since 1.2
     */
    public boolean isSet(String option) {
        return !main().text(option).isEmpty();
    }

    /** Returns a warning for each file, section, option and unavailable repository that has been skipped so far. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /**
     * Returns the ids of the repositories that the last {@link #load} skipped because of {@code skip_if_unavailable}.
     */
    public List<String> unavailable() {
        return List.copyOf(unavailable);
    }

    /**
     * Loads the enabled repositories, downloading their metadata if necessary, and returns them with the lowest
     * {@code cost} first. A repository that fails to load and has {@code skip_if_unavailable} is skipped with a
     * {@link #warnings() warning}.
     *
     * @throws IOException if any other repository fails to load, or if a URL needs {@code $releasever} and it is not
     *     set
     * @throws IllegalArgumentException if a pattern given to {@link #enable} matches no repository
     */
    public List<Repository> load() throws IOException {
        Section main = main();
        Machine machine = new Machine(
                targetArch(),
                system.modules()
                        .overriddenBy(target.modules)
                        .withPlatform(main.text("module_platform_id").replaceFirst(".*:", "")),
                new SolverOptions(main.values()));
        unavailable.clear();
        Map<Integer, List<Repository>> byCost = new TreeMap<>();
        List<ConfiguredRepository> enabled = enabled();
        for (ConfiguredRepository repository : enabled) repository.requireReleasever();
        for (ConfiguredRepository repository : enabled) {
            Section section = repository.section();
            try {
                Repository loaded = new Repository(repository.load(loader.options(""), machine, signatures));
                byCost.computeIfAbsent(section.number("cost", 1000), cost -> new ArrayList<>())
                        .add(loaded);
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                if (!section.flag("skip_if_unavailable", false)) throw e;
                unavailable.add(section.id());
                warnings.add(section.id() + " is skipped: " + Failures.describe(e));
            }
        }
        return byCost.values().stream().flatMap(List::stream).toList();
    }

    List<RepositoryCredentials> credentials() throws IOException {
        List<RepositoryCredentials> credentials = new ArrayList<>();
        for (ConfiguredRepository repository : enabled())
            credentials.add(new RepositoryCredentials(
                    repository.section().id(),
                    repository.origin(loader.options("").http())));
        return credentials;
    }

    private List<ConfiguredRepository> enabled() throws IOException {
        List<String> ids = ids();
        for (Map.Entry<String, Boolean> choice : enableOverrides) {
            if (choice.getValue() && ids.stream().noneMatch(id -> Glob.matches(choice.getKey(), id)))
                throw new IllegalArgumentException("no repository is named " + Syntax.quote(choice.getKey())
                        + "; there are " + String.join(", ", ids));
        }
        List<ConfiguredRepository> all = configured(warnings::add);
        Set<String> chosen = new HashSet<>();
        for (ConfiguredRepository repository : all) {
            String id = repository.section().id();
            if (!isEnabled(repository.section())) continue;
            chosen.add(id);
            if (withSources) chosen.add(sourceIdOf(id));
        }
        List<ConfiguredRepository> enabled = all.stream()
                .filter(repository -> chosen.contains(repository.section().id()))
                .toList();
        for (ConfiguredRepository repository : enabled) repository.checkOptions(warnings::add);
        return enabled;
    }

    /** Returns the id of the repository that has the source packages of another, by dnf's convention. */
    static String sourceIdOf(String id) {
        return id.endsWith("-rpms") ? id.replaceFirst("-rpms$", "-source-rpms") : id + "-source";
    }

    private boolean isEnabled(Section repository) throws RpmFormatException {
        boolean on = repository.flag("enabled", true);
        for (Map.Entry<String, Boolean> choice : enableOverrides)
            on = Glob.matches(choice.getKey(), repository.id()) ? choice.getValue() : on;
        return on;
    }

    private String targetArch() {
        return arch.isEmpty() ? target.arch().orElseGet(HostArch::name) : arch;
    }

    private Section main() {
        return system.main().expanded(allVariables()).withoutBadValues(warnings::add);
    }

    private Variables allVariables() {
        Map<String, String> all = new HashMap<>(target.files.variables());
        all.putAll(system.variables());
        if (!variables.containsKey("releasever")
                && (!all.containsKey("releasever") || target.files.variables().containsKey("releasever")))
            all.putAll(target.release);
        if (!system.releasever().isEmpty()) all.putIfAbsent("releasever", system.releasever());
        all.putAll(variables);
        String machine = targetArch();
        all.putIfAbsent("arch", machine);
        all.putIfAbsent("basearch", Architectures.basearch(machine));
        return new Variables(all);
    }

    private List<ConfiguredRepository> configured(Consumer<String> warnings) {
        Variables all = allVariables();
        List<SigningKeys.KeyFile> imported = target.importedKeys().stream()
                .map(key -> new SigningKeys.KeyFile("gpg-pubkey.asc", key))
                .toList();
        Map<String, ConfiguredRepository> found = new LinkedHashMap<>();
        for (Section section : system.repositories()) {
            try {
                ConfiguredRepository repository = ConfiguredRepository.of(section, system, all, imported, warnings);
                if (found.putIfAbsent(repository.section().id(), repository) != null)
                    throw section.error("an earlier repository has this id");
            } catch (RpmFormatException e) {
                warnings.accept(e.getMessage() + "; the section is skipped");
            }
        }
        return List.copyOf(found.values());
    }
}
