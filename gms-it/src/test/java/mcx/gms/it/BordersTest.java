package mcx.gms.it;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.properties.HasAnnotations;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.ManualPage;
import mcx.gms.it.rig.OpenApi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the borders between modules, and between the layers of packages. */
class BordersTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importPaths(Stream.of(
                            "gms-core",
                            "gms-persistence",
                            "gms-rest",
                            "gms-console",
                            "gms-sip-container",
                            "gms-sip-servlets",
                            "gms-calls",
                            "deploy")
                    .map(module -> Installation.PROJECT.resolve(module + "/target/classes"))
                    .toList());

    @ParameterizedTest(name = "only {1} uses {0}")
    @CsvSource(delimiter = '|', textBlock = """
            org.mobicents.. gov.nist.. javax.sip.. io.netty.. org.xbill.. | mcx.gms.sip.container..
            javax.servlet.. mcx.gms.sip..                          | mcx.gms.sip..
            mcx.gms.sip.container.stack.. mcx.gms.sip.container.restcomm.. mcx.gms.sip.container.dns.. | mcx.gms.sip.container..
            jakarta.persistence.. org.hibernate.. org.flywaydb.. mcx.gms.persistence.. | mcx.gms.persistence..
            mcx.gms.rest..                                         | mcx.gms.rest..
            mcx.gms.console.. freemarker..                         | mcx.gms.console..
            mcx.gms.deploy..                                       | mcx.gms.deploy..
            """)
    void eachTechnologyStaysInItsModule(String packages, String home) {
        assertThat(PRODUCT.stream().map(type -> type.getPackageName() + ".."))
                .contains(home.equals("mcx.gms.sip..") ? "mcx.gms.sip.servlet.." : home);

        noClasses()
                .that()
                .resideOutsideOfPackage(home)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages.split(" "))
                .check(PRODUCT);
    }

    /** The benchmark sets up its peer's tables, and its background groups. */
    @Test
    void onlyTheStoresAndTheCommandSpeakSql() {
        noClasses()
                .that()
                .resideOutsideOfPackages("mcx.gms.persistence..", "mcx.gms.deploy..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("java.sql..")
                .check(PRODUCT);
    }

    @Test
    void theContainerKnowsNothingOfMcptt() {
        noClasses()
                .that()
                .resideInAPackage("mcx.gms.sip.container..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("mcx\\.gms\\.(?!sip\\.container\\.).*")
                .check(PRODUCT);
    }

    /** A carrier with an MCPTT server of its own could leave them out. */
    @Test
    void nothingDependsOnCalls() {
        String[] calls = {"mcx.gms.call..", "mcx.gms.sip.call..", "mcx.gms.sip.media.."};
        assertThat(PRODUCT.that(resideInAnyPackage(calls)))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                        PRODUCT.stream().filter(type -> isIn("gms-calls", type)).toList());
        noClasses()
                .that()
                .resideOutsideOfPackages(calls)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(calls)
                .check(PRODUCT);
    }

    @Test
    void onlyTheWebApplicationsSpeakHttp() {
        noClasses()
                .that()
                .resideOutsideOfPackages("mcx.gms.rest..", "mcx.gms.console..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("jakarta.ws.rs..", "jakarta.servlet..")
                .check(PRODUCT);
    }

    @Test
    void theApiIsWhatItsDescriptionSays() {
        List<String> served = PRODUCT.stream()
                .filter(type -> type.getPackageName().startsWith("mcx.gms.console"))
                .flatMap(type -> type.getMethods().stream())
                .flatMap(method -> Stream.of("GET", "PUT", "POST", "PATCH", "DELETE")
                        .filter(verb -> method.isAnnotatedWith("jakarta.ws.rs." + verb))
                        .map(verb -> (verb + " /" + path(method.getOwner()) + "/" + path(method))
                                .replaceAll("/+", "/")
                                .replaceFirst("/$", "")))
                .filter(route -> route.contains(" /api/"))
                .map(route -> route.replace(" /api/", " /"))
                .toList();

        assertThat(served).containsExactlyInAnyOrderElementsOf(OpenApi.operations());
    }

    private static String path(HasAnnotations<?> routed) {
        return routed.tryGetAnnotationOfType("jakarta.ws.rs.Path")
                .flatMap(path -> path.get("value"))
                .map(String::valueOf)
                .orElse("");
    }

    /** The table of layers in the manual is the definition. Its rows go from the bottom up. */
    @Test
    void eachPackageIsInOneLayerAndUsesNoneAbove() {
        List<List<String>> layers = ManualPage.of("docs/architecture.md")
                .text()
                .split("## Layers\n", 2)[1]
                .split("\n#", 2)[0]
                .lines()
                .filter(line -> line.startsWith("| ") && line.contains("`"))
                .map(row -> Pattern.compile("`(\\w+)`")
                        .matcher(row.split("\\|")[2])
                        .results()
                        .map(name -> "mcx.gms." + name.group(1) + "..")
                        .toList())
                .toList();

        assertThat(layers).hasSize(4);
        assertThat(layers.stream().flatMap(List::stream))
                .containsExactlyInAnyOrderElementsOf(PRODUCT.stream()
                        .filter(type -> isIn("gms-core", type) || isIn("gms-calls", type))
                        .map(type -> "mcx.gms." + type.getPackageName().split("\\.")[2] + "..")
                        .filter(name -> !name.equals("mcx.gms.sip.."))
                        .collect(toSet()));
        for (int above = 1; above < layers.size(); above++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(layers.subList(0, above).stream()
                            .flatMap(List::stream)
                            .toArray(String[]::new))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(layers.get(above).toArray(String[]::new))
                    .check(PRODUCT);
        }
    }

    @ParameterizedTest(name = "{0} has at most {1} classes")
    @CsvSource({"mcx.gms.server, 12", "mcx.gms.affiliation, 27"})
    void aFullPackageTakesNoNewClass(String name, int most) {
        assertThat(PRODUCT.that(resideInAnyPackage(name)))
                .filteredOn(
                        type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                .as("docs/architecture.md says where new code goes")
                .hasSizeBetween(1, most);
    }

    @Test
    void onlyAPostEntersThroughRegrouping() {
        JavaClass xcap = PRODUCT.get("mcx.gms.rest.XcapResource");

        assertThat(xcap.getMethodCallsFromSelf())
                .filteredOn(call -> call.getTargetOwner().getPackageName().matches("mcx.gms.(regroup|kms)"))
                .extracting(call -> call.getTargetOwner().getSimpleName() + "." + call.getName())
                .containsExactly("GroupOperations.post");
    }

    private static boolean isIn(String module, JavaClass type) {
        return type.getSource().orElseThrow().getUri().getPath().contains("/" + module + "/target/classes/");
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("mcx.gms.(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    /** Restcomm's reporter is replaced by one that can reach nothing. {@code ReleaseIT} sees that the original is not packed. */
    @Test
    void nothingCanReportToTheVendor() {
        noClasses()
                .that()
                .resideInAPackage("org.restcomm..")
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages(
                        "java.lang", "java.util.concurrent", "com.codahale.metrics", "org.restcomm..", "org.jspecify..")
                .check(PRODUCT);
    }
}
