package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.InputStream;
import java.lang.reflect.Method;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rpm4j.RpmExtractor;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Operator;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.graph.format.Rendering;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.query.QueryFormat;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.SystemReader;
import org.rpm4j.repo.TargetSystem;
import org.rpm4j.scheduler.BuildAgent;
import org.rpm4j.scheduler.BuildRequest;
import org.rpm4j.scheduler.JobKind;
import org.rpm4j.scheduler.Scheduler;
import org.rpm4j.testkit.TestData;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.VerifyPolicy;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/** Calls each method of the API's values and builders with one null argument. */
class ApiArgumentsTest {
    private static final Map<Class<?>, Object> SAMPLES = Map.ofEntries(
            Map.entry(String.class, "a"),
            Map.entry(int.class, 1),
            Map.entry(Object.class, "a"),
            Map.entry(Map.class, Map.of()),
            Map.entry(Duration.class, Duration.ofSeconds(1)),
            Map.entry(Instant.class, Instant.EPOCH),
            Map.entry(ZoneId.class, ZoneOffset.UTC),
            Map.entry(URI.class, URI.create("file:///absent")),
            Map.entry(Proxy.class, Proxy.NO_PROXY),
            Map.entry(PkgGraph.class, PkgGraph.builder().build()),
            Map.entry(Keyring.class, Keyring.empty()),
            Map.entry(Resolver.class, Resolver.of(List.of())),
            Map.entry(long.class, 1L),
            Map.entry(Repository.class, Repository.of("a", List.of())),
            Map.entry(SystemReader.class, SystemReader.of(Path.of("absent"))),
            Map.entry(boolean.class, true),
            Map.entry(Evr.class, Evr.parse("1")),
            Map.entry(Operator.class, Operator.EQUAL),
            Map.entry(List.class, List.of()),
            Map.entry(Collection.class, List.of()),
            Map.entry(Path.class, Path.of("a")),
            Map.entry(JobKind.class, JobKind.BUILD),
            Map.entry(Function.class, Function.identity()));

    /** Returns a value of a type, which is never null. */
    private static Object sample(Class<?> type) {
        if (SAMPLES.containsKey(type)) return SAMPLES.get(type);
        if (type.isEnum()) return type.getEnumConstants()[0];
        if (type.isArray()) return java.lang.reflect.Array.newInstance(type.getComponentType(), 0);
        if (type == InputStream.class) return InputStream.nullInputStream();
        if (type.isInterface())
            return java.lang.reflect.Proxy.newProxyInstance(
                    type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                        throw new UnsupportedOperationException();
                    });
        return receivers().stream()
                .filter(type::isInstance)
                .findFirst()
                .orElseThrow(() -> new AssertionError("add a sample of " + type));
    }

    static List<Object> receivers() {
        return List.of(
                Evr.parse("1"),
                Nevra.parse("a-1-1.noarch"),
                Dependency.named("a"),
                Limits.defaults(),
                TagSelector.NEVRA,
                QueryFormat.parse(""),
                VerifyPolicy.defaults(),
                RpmVerifier.digestsOnly(),
                Keyring.builder(),
                RpmExtractor.into(Path.of("out")),
                Repository.loader(),
                Resolver.builder(List.of()),
                TargetSystem.builder(),
                TargetSystem.builder().build(),
                Scheduler.builder(Path.of("out")),
                PkgGraph.builder(),
                Rendering.of(PkgGraph.builder().build()),
                BuildRequest.of(JobKind.BUILD, Path.of("a"), Path.of("b"), List.of(), Path.of("c")));
    }

    @ParameterizedTest
    @MethodSource("receivers")
    void nullFailsAtOnce(Object receiver) {
        for (Method method : receiver.getClass().getMethods()) {
            if (method.getReturnType() != receiver.getClass()) continue;
            Class<?>[] types = method.getParameterTypes();
            // Otherwise a failure might be caused by an argument other than the null one.
            assertThat(catchThrowable(() -> method.invoke(
                            receiver,
                            Arrays.stream(types).map(ApiArgumentsTest::sample).toArray())))
                    .as("%s, with no null", method)
                    .satisfiesAnyOf(
                            none -> assertThat(none).isNull(),
                            other -> assertThat(other.getCause())
                                    .isNotNull()
                                    .isNotInstanceOf(NullPointerException.class));
            for (int i = 0; i < types.length; i++) {
                if (types[i].isPrimitive()) continue;
                Object[] arguments =
                        Arrays.stream(types).map(ApiArgumentsTest::sample).toArray();
                arguments[i] = null;
                assertThatThrownBy(() -> method.invoke(receiver, arguments), "%s, argument %d", method, i)
                        .hasCauseInstanceOf(NullPointerException.class);
            }
        }
    }

    @Test
    void invalidValueFailsAtOnce() {
        Duration negative = Duration.ofSeconds(-1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Scheduler.builder(Path.of("out")).retryDelay(negative));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Scheduler.builder(Path.of("out")).expectedDurations(Map.of("a", negative)));
        assertThatIllegalArgumentException().isThrownBy(() -> Limits.defaults().withStallTimeout(negative));
    }

    @Test
    void agentCanBeTestedWithARequestOfItsOwn(@TempDir Path folder) throws Exception {
        Path log = Files.createFile(folder.resolve("log"));
        BuildRequest request = BuildRequest.of(
                JobKind.TEST,
                TestData.rpm("plain/hello.src"),
                Files.createDirectory(folder.resolve("out")),
                List.of(),
                log);
        BuildAgent.command(List.of(TestData.program("echo").toString(), "{kind}"))
                .run(request.withAttempt(2));
        assertThat(log).content().contains("test");
    }
}
