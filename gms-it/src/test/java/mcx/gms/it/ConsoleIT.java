package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Chromium;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Radio;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** An operator's day, in Chromium. The screenshots go to {@code target/screenshots}. */
@Tag("interop")
class ConsoleIT extends WireTest {
    private static Chromium browser;

    private final Admin admin = Admin.first(SERVER);

    @BeforeAll
    static void signIn() {
        browser = new Chromium(SERVER);
        browser.open("patches");
        await().until(() -> browser.focused().equals("Operator"));
        browser.type("admin", Keys.TAB, SERVER.adminPassword(), Keys.ENTER);
        browser.expect("Sign out", "New patch");
    }

    @AfterAll
    static void leave() {
        browser.close();
    }

    /** A refused form is a failed request to the browser, and no fault of the page. */
    @AfterEach
    void nothingWasBlockedOrBroken() {
        assertThat(browser.complaints())
                .filteredOn(complaint -> !complaint.contains("status of 4"))
                .isEmpty();
    }

    private static void look(String name, String... texts) {
        browser.expect(texts);
        assertThat(browser.unnamedControls()).isEmpty();
        browser.photograph(name);
    }

    @Test
    void whyARadioLacksATalkgroupIsFoundAndMendedByKeyboard() {
        GroupXml group = GroupXml.of(bob).named("Tunnel rescue");
        create(group);
        Radio radio = radio(alice).logOn();
        radio.publish(group.id()).send().expect(200);

        browser.open("");
        browser.type(Keys.TAB);
        assertThat(browser.focused()).isEqualTo("Skip to the content");
        browser.type("/", radio.publicIdentity(), Keys.ENTER);
        look("users", alice);
        browser.type("/", Keys.TAB, Keys.TAB);
        assertThat(browser.focused()).isEqualTo(alice);
        browser.type(Keys.ENTER);
        browser.expect("Latest refusals");
        browser.type("/", "tunnel", Keys.ENTER);
        look("user", "The group does not admit the user: 116", "Affiliation to " + group.id());

        browser.click(group.id());
        browser.expect("1 member, 0 affiliated now");
        browser.find("[name=user]").sendKeys("alice", Keys.TAB, "Löschzug 1", Keys.ENTER);
        browser.expect("'alice' does not start with sip:");
        browser.find("[name=user]").clear();
        browser.find("[name=user]").sendKeys(alice, Keys.ENTER);
        browser.expect("is a member", "Löschzug 1");

        radio.publish(group.id()).send().expect(200);
        look("group", "2 members, 1 affiliated now");
        browser.click("Versions");
        look("versions", "member added", alice);
        browser.click("Restore version 1");
        browser.confirm();
        browser.expect("Version 1 is restored", "1 member, 0 affiliated now");
        browser.click("Audit");
        look("audit", "group restored", "deaffiliated", "console");
    }

    @Test
    void aGroupThatWasDeletedByMistakeIsBroughtBack() {
        GroupXml group = GroupXml.of(alice, bob).named("Night watch");
        create(group);
        browser.open("groups/" + group.id());
        browser.click("Delete");
        browser.confirm();
        browser.expect("is deleted");

        browser.open("audit?group=" + group.id());
        browser.click(group.id());
        look("deleted", "Night watch", "admin deleted " + group.id(), "Members: 2");
        browser.click("Bring back");

        browser.expect("The group is back", "2 members");
        assertThat(as(owner).get(group.in(owner)).body()).isEqualTo(group.toString());
    }

    @Test
    void groupsArePatchedInAFewClicks() {
        String word = "Flood" + UUID.randomUUID().toString().substring(0, 4);
        GroupXml fire = GroupXml.of(alice).named(word + " fire");
        List.of(
                        fire,
                        GroupXml.of(bob).named(word + " police"),
                        GroupXml.of(stranger).named(word + " rail"))
                .forEach(this::create);

        browser.open("groups?q=" + word);
        browser.click("Patch " + word + " fire");
        browser.click("Patch " + word + " police");
        look("groups", word + " rail");
        browser.click("Patch the ticked groups");
        browser.expect("Patch 2 groups");
        browser.find("[type=search]").sendKeys(word, Keys.ENTER);
        await().ignoreExceptions()
                .until(() -> word.equals(browser.find("[type=search]").getDomAttribute("value")));
        browser.click("Add " + word + " rail");
        look("new-patch", "Patch 3 groups");
        browser.click("Patch 3 groups");
        look("patches", "The groups are patched");

        String name = admin.list("patches?q=" + word, "temporaryGroup/name").get(0);
        assertThat(Gmop.marksIn(as(alice).get(fire.byGroupId()))).hasSize(1);
        browser.open("patches?q=" + word);
        assertThat(browser.find("figure ul").getText()).contains(word + " fire", word + " police", word + " rail");
        browser.click("Tear down " + name);
        browser.confirm();
        browser.expect("is torn down");
        assertThat(Gmop.marksIn(as(alice).get(fire.byGroupId()))).isEmpty();
    }

    @Test
    void aFormKeepsWhatIsNotRetypedAndDoesNotUndoAnothersChange() {
        String group = groupOf(alice);
        admin.send("PUT", "groups/" + group + "/members/" + alice, "{'name':'Old','priority':200,'required':true}")
                .expect(204);
        browser.open("groups/" + group);
        browser.find("[name=user]").sendKeys(alice, Keys.ENTER);
        browser.expect("is a member already");
        browser.click("Edit " + alice);
        browser.expect("Change a member");
        browser.find("#member [name=name]").sendKeys(Keys.END, "er", Keys.ENTER);
        browser.expect("is a member.");
        assertThat(admin.list("groups/" + group + "/members", "name", "priority", "required"))
                .containsExactly("Older 200 true");

        browser.click("Save the group");
        browser.expect("The group is saved");
        browser.open("users/" + alice);
        browser.find("[name=regroup]").click();
        browser.click("Save the profile");
        browser.expect("The profile is saved");
        admin.send("DELETE", "users/" + alice + "/profile").expect(204);
        browser.click("Save the profile");
        browser.expect("Somebody has changed the profile");
    }

    @Test
    void theOverviewFollowsTheServer() {
        browser.open("");
        browser.expect("Users logged on");

        create(GroupXml.of(alice).named("Seen without a reload"));

        look("overview", "Seen without a reload");
        await().ignoreExceptions()
                .until(() -> browser.find("[data-rate=http]").getText().matches("[\\d,.]+"));
    }

    @Test
    void aFileIsCorrectedPreviewedAndImported() throws IOException {
        String id = GroupXml.of().id();
        Path file = SERVER.file("fleet map.csv");

        for (String priority : List.of("high", "12")) {
            Files.writeString(file, "Group,Name,Priority,Notes\n" + id + ",Depot," + priority + ",new\n");
            browser.open("imports");
            look("imports", "fleet.xlsx");
            browser.find("[type=file]").sendKeys(file.toString());
            browser.click("Preview");
            look(
                    "import-" + priority,
                    priority.equals("high") ? "'high' is not a whole number" : "group created: 1",
                    "'Notes'");
        }
        browser.click("Make these changes");

        browser.expect("Imported");
        assertThat(admin.get("groups/" + id).get("priority").asInt()).isEqualTo(12);
    }
}
