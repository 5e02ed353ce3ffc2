package mcx.gms.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.it.rig.Chromium;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.ManualPage;
import mcx.gms.it.rig.Shell;
import org.commonmark.node.FencedCodeBlock;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Follows the tutorial on the shared server. Each {@code sh} block is run, and must print the {@code text} block after it. */
class TutorialIT extends WireTest {
    private static final List<FencedCodeBlock> BLOCKS =
            ManualPage.of("docs/tutorial.md").blocks();

    @TempDir
    private Path checkout;

    @BeforeEach
    void layOutTheCheckout() throws IOException {
        assumeTrue(Installation.execute("sh", "-c", "command -v curl").status() == 0, "curl is installed");
        Files.createSymbolicLink(checkout.resolve("data"), SERVER.data(""));
        for (String folder : List.of("deploy", "examples")) {
            Files.createSymbolicLink(checkout.resolve(folder), Installation.PROJECT.resolve(folder));
        }
    }

    @Test
    void itsFirstCommandIsWhatStartedThisServer() {
        assertThat(BLOCKS.get(0).getLiteral()).isEqualTo("deploy/gms run " + SharedServer.OPTION + "\n");
        assertShows(SERVER.console(), BLOCKS.get(1).getLiteral());
    }

    @Test
    void itsOtherCommandsPrintWhatItSays() {
        follow(Map.of());
    }

    @Test
    @Tag("interop")
    void itsStepsWorkInABrowser() {
        try (Chromium browser = new Chromium(SERVER)) {
            follow(Map.of("constituents", () -> patch(browser), "api/patches/", () -> tearDown(browser)));
        }
    }

    /** @param inTheConsole what is done in place of the block that has the key in it */
    private void follow(Map<String, Runnable> inTheConsole) {
        try (Shell shell = new Shell(checkout, Map.of("SIP_PORT", "" + SERVER.sipPort()))) {
            int start = 0;
            boolean typed = true;
            for (FencedCodeBlock block : BLOCKS.subList(2, BLOCKS.size())) {
                if (block.getInfo().equals("sh")) {
                    start = shell.output().length();
                    List<String> clicked = inTheConsole.keySet().stream()
                            .filter(block.getLiteral()::contains)
                            .toList();
                    clicked.forEach(step -> inTheConsole.get(step).run());
                    typed = clicked.isEmpty();
                    if (typed) {
                        shell.run(onThisServer(block.getLiteral()));
                    }
                } else {
                    int from = start;
                    String expected = typed ? block.getLiteral() : "NOTIFY";
                    await().untilAsserted(() -> assertShows(shell.output().substring(from), expected));
                }
            }
            shell.run("wait $!\n");
        }
    }

    private static void patch(Chromium browser) {
        browser.open("");
        await().until(() -> browser.focused().equals("Operator"));
        browser.type("admin", Keys.TAB, SERVER.adminPassword(), Keys.ENTER);
        browser.click("Groups");
        browser.expect("New group");
        search(browser, "harbour-patrol");
        browser.click("Harbour patrol");
        browser.expect("3 members");
        browser.photograph("tutorial-group");

        browser.click("Patch");
        browser.expect("Add groups");
        search(browser, "fire-north");
        browser.click("Add Fire, north station");
        browser.expect("Patch 2 groups");
        browser.find("input[name=group]:not([type=hidden])").sendKeys("sip:ship-fire@example.com");
        browser.photograph("tutorial-new-patch");
        browser.click("Patch 2 groups");
        browser.expect("The groups are patched");
        browser.photograph("tutorial-patches");
    }

    private static void tearDown(Chromium browser) {
        browser.open("patches?q=ship-fire");
        browser.click("Tear down Harbour patrol + Fire, north station");
        browser.confirm();
        browser.expect("is torn down");
    }

    private static void search(Chromium browser, String words) {
        browser.find("[type=search]").sendKeys(words, Keys.ENTER);
        await().ignoreExceptions()
                .until(() -> words.equals(browser.find("[type=search]").getDomAttribute("value")));
    }

    private static String onThisServer(String text) {
        return text.replace(":8080", ":" + SERVER.httpPort())
                .replace("gms check", "gms check --port-offset " + SERVER.offset());
    }

    /** Each line must be there, with any text in place of three dots. A job in the background may upset their order. */
    private static void assertShows(String output, String expected) {
        assertThat(onThisServer(expected).lines())
                .isNotEmpty()
                .allSatisfy(line -> assertThat(output)
                        .containsPattern(Stream.of(line.strip().split("\\.\\.\\.", -1))
                                .map(Pattern::quote)
                                .collect(joining(".*"))));
    }
}
