package mcx.gms.demo;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.logging.Logger;
import mcx.gms.admin.Fields;
import mcx.gms.admin.UserAdmin;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.config.Settings;
import mcx.gms.group.GroupEditor;
import mcx.gms.group.Listing;
import mcx.gms.group.Traits;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.login.UserPasswords;
import mcx.gms.server.Lifecycle;
import mcx.gms.server.Refusal;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserStore;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.XcapWrites;

/** With {@code gms.demo} set, adds the dispatcher and the groups of a small town's services, unless they are there already. */
@Singleton
public final class DemoFleet implements Lifecycle {
    private static final Logger LOG = Logger.getLogger(DemoFleet.class.getName());
    private static final McpttId DISPATCHER = new McpttId("sip:dispatcher@example.com");
    private static final Map<String, String> CALL_SIGNS =
            Map.of("dispatcher", "Control room", "user1", "Engine 1", "user2", "Patrol 2", "user3", "Ambulance 3");

    private final Settings settings;
    private final XcapWrites writes;
    private final UserStore users;
    private final UserAdmin admin;
    private final Audit audit;
    private final UserPasswords passwords;

    @Inject
    DemoFleet(
            Settings settings,
            XcapWrites writes,
            UserStore users,
            UserAdmin admin,
            Audit audit,
            UserPasswords passwords) {
        this.passwords = passwords;
        this.settings = settings;
        this.writes = writes;
        this.users = users;
        this.admin = admin;
        this.audit = audit;
    }

    @Override
    public Stage stage() {
        return Stage.DATA;
    }

    @Override
    public void start() {
        if (settings.demo()) {
            if (users.stored(List.of(DISPATCHER)).isEmpty()) {
                admin.setProfile(
                        Actor.SERVER,
                        DISPATCHER,
                        Fields.of(new UserProfile(
                                DISPATCHER,
                                EnumSet.allOf(UserProfile.Right.class),
                                false,
                                OptionalInt.empty(),
                                List.of())));
            }
            add("fire-north", "Fire, north station", 120, "dispatcher", "user1", "user3");
            add("police-traffic", "Police, traffic", 100, "dispatcher", "user2");
            add("rail-yard", "Rail, freight yard", 40, "dispatcher", "user3");
            add("major-incident", "Major incident", 200, "dispatcher", "user1", "user2", "user3");
            DemoPasswords.of(settings).forEach((user, password) -> passwords.set(Actor.SERVER, user, password));
        }
    }

    private void add(String name, String title, int priority, String... members) {
        GroupEditor editor = new GroupEditor(GroupEditor.blank(new GroupId("sip:" + name + "@example.com")));
        editor.set(new Traits(title, priority, false, false));
        for (String user : members) {
            editor.put(new Listing(
                    new McpttId("sip:" + user + "@example.com"), CALL_SIGNS.getOrDefault(user, ""), 0, false));
        }
        try {
            audit.as(
                    Actor.SERVER,
                    () -> writes.put(
                            DISPATCHER,
                            new DocumentSelector.InUserTree(DocumentSelector.GROUPS_AUID, DISPATCHER, name + ".xml"),
                            editor.finish(),
                            new Preconditions(Optional.empty(), Optional.of("*"))));
        } catch (Refusal refusal) {
            if (refusal.kind() != Refusal.Kind.PRECONDITION_FAILED) {
                LOG.warning(() -> "The demo group " + name + " was not added: " + refusal.getMessage());
            }
        }
    }
}
