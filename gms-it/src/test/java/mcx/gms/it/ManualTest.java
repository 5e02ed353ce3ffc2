package mcx.gms.it;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.ManualPage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual's links, and the names that it takes from the code. {@link TutorialIT} runs its commands. */
class ManualTest {
    private static final List<ManualPage> PAGES = ManualPage.allIn(Installation.PROJECT);

    @Test
    void everyLinkLeadsToAFileAndAHeading() {
        assertThat(PAGES).isNotEmpty().flatMap(ManualPage::brokenLinks).isEmpty();
    }

    @Test
    void everyPageIsInTheContentsAndEveryPictureOnAPage() throws IOException {
        ManualPage contents = ManualPage.of("docs/README.md");

        assertThat(PAGES)
                .map(ManualPage::file)
                .filteredOn(file -> !file.endsWith("README.md"))
                .isSubsetOf(contents.linkedFiles());
        try (Stream<Path> pictures = Files.list(Installation.PROJECT.resolve("docs/pictures"))) {
            assertThat(PAGES).flatMap(ManualPage::linkedFiles).containsAll(pictures.toList());
        }
    }

    @Test
    void everyGuideSaysHowToSeeThatItWorked() {
        assertThat(PAGES)
                .filteredOn(page -> page.file().getParent().endsWith("guides"))
                .isNotEmpty()
                .allMatch(page -> page.text().contains("\n## See that it worked\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"docs/conformance.md", "docs/glossary.md", "docs/architecture.md", "CONTRIBUTING.md"})
    void theClassesThatAPageNamesExist(String page) throws IOException {
        Set<String> known = new HashSet<>(classes("main"));
        known.addAll(classes("test"));
        known.add("To"); // The SIP header.

        assertThat(ManualPage.of(page).codeSpans())
                .filteredOn(span -> span.matches("([A-Z][a-z]+)+(IT)?"))
                .isNotEmpty()
                .filteredOn(name -> !known.contains(name))
                .isEmpty();
    }

    @Test
    void eachClauseWithATestNamesAClassOfTheProduct() throws IOException {
        Set<String> product = classes("main");

        assertThat(ManualPage.of("docs/conformance.md").text().lines())
                .filteredOn(row -> row.matches("\\|.*(Test|IT)` \\|"))
                .isNotEmpty()
                .allSatisfy(row -> {
                    String[] cells = row.split("\\|");
                    assertThat(cells[cells.length - 2].replaceAll("[` ]", "").split(","))
                            .allMatch(product::contains);
                });
    }

    /** @param sourceSet {@code main} or {@code test} */
    private static Set<String> classes(String sourceSet) throws IOException {
        List<Path> files = new ArrayList<>();
        try (Stream<Path> modules = Files.list(Installation.PROJECT)) {
            for (Path root : modules.map(module -> module.resolve("src").resolve(sourceSet))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> sources = Files.walk(root)) {
                    sources.forEach(files::add);
                }
            }
        }
        return files.stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> name.endsWith(".java"))
                .map(name -> name.replace(".java", ""))
                .collect(toSet());
    }
}
