package mcx.gms.admin;

import java.util.Optional;
import java.util.function.Predicate;
import mcx.gms.group.Group;
import mcx.gms.group.GroupEditor;
import mcx.gms.group.Listing;
import mcx.gms.group.Roster;
import mcx.gms.group.Traits;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Tokens;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xml.XmlDocument;

/** The changes to one group that are to become its next version, or its first. Each thing may be set once. */
public final class GroupDraft {
    private final Optional<Document> current;
    private final Group base;
    private final GroupEditor editor;
    private final GroupBorder border;
    private McpttId owner;

    GroupDraft(Optional<Document> current, Group base, McpttId owner, GroupBorder border) {
        this.border = border;
        this.current = current;
        this.base = base;
        this.editor = new GroupEditor(base);
        this.owner = owner;
    }

    public static boolean movesOwner(Fields fields, McpttId present) {
        return !fields.get(Column.OWNER).isEmpty() && !fields.get(Column.OWNER).equals(present.uri());
    }

    public void set(Fields fields) {
        border.checkChange();
        if (fields.says(Column.UNPROTECTED)) {
            border.checkUnprotected();
        }
        setOwner(fields);
        editor.set(fields.changing(Fields.of(Traits.of(base))).traits());
    }

    /** That part of {@link #set} alone. */
    public void setOwner(Fields fields) {
        if (movesOwner(fields, owner)) {
            border.checkChange();
            owner = new McpttId(fields.get(Column.OWNER));
            border.checkOwner(owner);
        }
    }

    /** Adds a member, or changes one. */
    public void put(McpttId user, Fields fields) {
        editor.put(listing(user, fields));
    }

    /** The same, but a member that is only another's ID for MCVideo or MCData gets an entry of its own. */
    void putEntry(McpttId user, Fields fields) {
        editor.putEntry(listing(user, fields));
    }

    private Listing listing(McpttId user, Fields fields) {
        border.checkMember(user);
        Fields old = roster().listing(user).map(Fields::of).orElseGet(() -> Fields.defaults(Table.MEMBERS));
        return fields.changing(old).listing(user);
    }

    public void remove(McpttId user) {
        border.checkRemoval(user);
        editor.remove(user);
    }

    /** Removes the members whom the operator sees, and who are not wanted. */
    public void keepOnly(Predicate<McpttId> wanted) {
        roster().users().filter(border::sees).filter(wanted.negate()).forEach(this::remove);
    }

    /** Also takes the user out of the rules. */
    void forget(McpttId user) {
        border.checkRemoval(user);
        editor.forget(user);
    }

    void replace(McpttId old, McpttId spare) {
        border.checkRemoval(old);
        border.checkMember(spare);
        editor.replace(old, spare);
    }

    /** The one that the group is to have. */
    McpttId owner() {
        return owner;
    }

    /** The members as they are before these changes. */
    public Roster roster() {
        return new Roster(base);
    }

    Optional<Document> current() {
        return current;
    }

    Group base() {
        return base;
    }

    XmlDocument finish() {
        return editor.finish();
    }

    DocumentSelector.InUserTree home() {
        return current.map(document -> document.head().home()).orElseGet(() -> newHome(base.id(), owner));
    }

    /** A new document gets a name that no other has, even one whose group once had this ID. */
    private static DocumentSelector.InUserTree newHome(GroupId id, McpttId owner) {
        String name = id.uri().replaceAll("^\\w+:|@.*", "").replaceAll("[^\\w.+-]", "_");
        return new DocumentSelector.InUserTree(
                DocumentSelector.GROUPS_AUID,
                owner,
                name.substring(0, Math.min(name.length(), 64)) + "-"
                        + Tokens.next().substring(16) + ".xml");
    }
}
