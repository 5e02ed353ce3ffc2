package mcx.gms.it.rig;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.console.Routes;

/**
 * A route of the console, API or page, as its annotations declare it.
 *
 * @param path below the console's root, with its parameters in braces
 */
public record ConsoleRoute(String verb, String path, Method method) {
    private static final Pattern PARAMETER = Pattern.compile("\\{(\\w+)[^}]*}");

    public static List<ConsoleRoute> all() {
        return new ClassFileImporter()
                .importPath(Installation.PROJECT.resolve("gms-console/target/classes")).stream()
                        .filter(type -> type.isAssignableTo(Routes.class))
                        .flatMap(type -> Stream.of(type.reflect().getDeclaredMethods()))
                        .flatMap(method -> Stream.of(method.getAnnotations())
                                .flatMap(annotation -> Stream.ofNullable(
                                        annotation.annotationType().getAnnotation(HttpMethod.class)))
                                .map(verb -> new ConsoleRoute(
                                        verb.value(),
                                        (path(method.getDeclaringClass()) + "/" + path(method))
                                                .replaceAll("/+", "/")
                                                .replaceAll("^/|/$", ""),
                                        method)))
                        .sorted(Comparator.comparing(ConsoleRoute::toString))
                        .toList();
    }

    private static String path(AnnotatedElement routed) {
        return Optional.ofNullable(routed.getAnnotation(Path.class))
                .map(Path::value)
                .orElse("");
    }

    public boolean isApi() {
        return path.startsWith("api/");
    }

    /** The path with each combination of the values that the function gives for its parameters. */
    public List<String> filled(Function<String, List<String>> values) {
        List<String> paths = List.of(path);
        for (MatchResult parameter : PARAMETER.matcher(path).results().toList()) {
            paths = paths.stream()
                    .flatMap(each -> values.apply(parameter.group(1)).stream()
                            .map(value -> each.replace(parameter.group(), value)))
                    .toList();
        }
        return paths;
    }

    @Override
    public String toString() {
        return verb + " " + path;
    }
}
