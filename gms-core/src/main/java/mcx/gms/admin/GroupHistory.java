package mcx.gms.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.group.GroupViews;
import mcx.gms.group.Roster;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentStore;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.XcapWrites;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlEdits;

/** The kept versions of a group: what each said, how two differ, and going back to one. */
@Singleton
public final class GroupHistory {
    private static final int MAX_LINES = 2000;
    private static final int CONTEXT_LINES = 3;

    /**
     * How two versions differ.
     *
     * @param text a unified diff of what the changes do not tell, and of all else but the list of members
     */
    public record Comparison(long from, long to, List<Change> changes, List<String> text) {}

    private final Directory directory;
    private final Documents documents;
    private final DocumentStore store;
    private final XcapWrites writes;
    private final GroupUsage usage;
    private final Transactions transactions;
    private final Audit audit;
    private final MutualAid mutualAid;
    private final GroupDrafts drafts;

    @Inject
    GroupHistory(
            Directory directory,
            Documents documents,
            DocumentStore store,
            XcapWrites writes,
            GroupUsage usage,
            Transactions transactions,
            Audit audit,
            MutualAid mutualAid,
            GroupDrafts drafts) {
        this.directory = directory;
        this.documents = documents;
        this.store = store;
        this.writes = writes;
        this.usage = usage;
        this.transactions = transactions;
        this.audit = audit;
        this.mutualAid = mutualAid;
        this.drafts = drafts;
    }

    /** Newest first. */
    public Page<Directory.Version> versions(GroupId id, Search search) {
        return directory.versions(head(id), search);
    }

    /** Byte for byte as it was written. */
    public String text(GroupId id, long version) {
        return store.history(head(id), version).stream()
                .filter(head -> head.version() == version)
                .findFirst()
                .flatMap(head -> store.text(head.etag()))
                .map(bytes -> new String(bytes, UTF_8))
                .orElseThrow(() -> Refusal.notFound(
                        id + " has no version " + version + ", or it is no longer kept (gms.xcap.versions-kept)"));
    }

    public Comparison compare(GroupId id, long from, long to) {
        Group old = open(id, from);
        Group now = open(id, to);
        List<Change> changes = GroupChanges.between(old, now);
        Set<String> told = changes.stream().map(Change::user).collect(toSet());
        List<McpttId> rewritten = new Roster(now)
                .differencesFrom(new Roster(old))
                .filter(user -> !told.contains(user.uri()))
                .toList();
        return new Comparison(from, to, changes, diff(lines(old, rewritten), lines(now, rewritten)));
    }

    /** Writes an earlier version again, as the newest. The group keeps its ID, and stays in the patches that it is in now. */
    public void restore(Actor operator, GroupId id, long version) {
        DocumentSelector address = new DocumentSelector.ByGroupId(id);
        audit.runAs(
                operator,
                () -> transactions.run(() -> {
                    Document current = documents.lock(address).orElseThrow(() -> GroupAdmin.missing(id));
                    drafts.border(Group.of(current)).checkChange();
                    Group old = under(id, open(id, version).withoutMarks());
                    audit.record(Change.Action.GROUP_RESTORED
                            .of(id, "to version " + version)
                            .inVersion(current.head().version() + 1));
                    writes.put(
                            current.owner(),
                            address,
                            mutualAid.withoutFormerGuests(old, current.content().members()),
                            Preconditions.NONE);
                }));
    }

    private Group under(GroupId id, Group version) {
        if (version.id().equals(id)) {
            return version;
        }
        XmlEdits edits = new XmlEdits(version.xml());
        edits.setAttribute(version.xml().root().children().get(0), new QName("uri"), id.uri());
        return usage.open(edits.result());
    }

    private DocumentHead head(GroupId id) {
        return store.find(new DocumentSelector.ByGroupId(id)).orElseThrow(() -> GroupAdmin.missing(id));
    }

    private Group open(GroupId id, long version) {
        return usage.open(XmlDocument.parse(text(id, version)));
    }

    /** A document that is written on one line is broken between its tags. */
    private static List<String> lines(Group group, List<McpttId> members) {
        Roster roster = new Roster(group);
        return Stream.of(
                        Stream.of(GroupViews.withoutList(group.xml())),
                        members.stream().map(roster::text),
                        roster.externals())
                .flatMap(texts -> texts)
                .flatMap(String::lines)
                .flatMap(line -> line.length() > 200 ? Stream.of(line.split("(?<=>)(?=<)")) : Stream.of(line))
                .toList();
    }

    private static List<String> diff(List<String> old, List<String> now) {
        if (Math.max(old.size(), now.size()) > MAX_LINES) {
            return old.equals(now)
                    ? List.of()
                    : List.of("The texts differ, and have more than " + MAX_LINES + " lines to compare");
        }
        return UnifiedDiffUtils.generateUnifiedDiff("", "", old, DiffUtils.diff(old, now), CONTEXT_LINES).stream()
                .skip(2)
                .toList();
    }
}
