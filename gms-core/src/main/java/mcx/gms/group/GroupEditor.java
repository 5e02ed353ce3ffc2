package mcx.gms.group;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/** Changes a group document in its own vocabulary, and touches only what differs. Each thing may be set once. */
public final class GroupEditor {
    private static final String BLANK = template();

    private final Group group;
    private final XmlElement service;
    private final XmlEdits edits;
    private final List<Listing> added = new ArrayList<>();
    private final List<Listing> otherServiceIds = new ArrayList<>();
    private final Set<McpttId> removed = new HashSet<>();
    private final Set<McpttId> forgotten = new LinkedHashSet<>();
    private final List<Replacement> replacements = new ArrayList<>();

    public GroupEditor(Group group) {
        this.group = group;
        this.service = group.service();
        this.edits = new XmlEdits(group.xml());
    }

    /** A prearranged MCPTT group without members, in which each member may start and join calls. Its name is its ID. */
    public static Group blank(GroupId id) {
        return blank(id, "");
    }

    /** The same for a temporary group, whose members are those of its constituents. */
    public static Group temporary(GroupId id, List<GroupId> constituents) {
        return blank(id, "\n    " + Mark.element("on-network-temporary", Mark.listing(constituents)));
    }

    private static Group blank(GroupId id, String last) {
        return new Group(XmlDocument.parse(BLANK.formatted(XmlText.escape(id.uri()), last)));
    }

    /** A group whose name is taken away gets its ID as a name, since some clients crash on a group without one. */
    public void set(Traits wanted) {
        Traits old = Traits.of(group);
        String name =
                wanted.name().isEmpty() && !old.name().isEmpty() ? group.id().uri() : wanted.name();
        if (!name.equals(old.name())) {
            setName(service, GroupNames.TITLE, name);
        }
        if (wanted.priority() != old.priority()) {
            Vocabulary written = Stream.of(Vocabulary.FINAL, Vocabulary.DRAFT)
                    .filter(names -> service.has(names.groupPriority))
                    .findFirst()
                    .orElse(group.vocabulary());
            setText(service, written.groupPriority, written.write(wanted.priority()));
        }
        if (wanted.disabled() != old.disabled()) {
            setFlag(service, names -> names.disabled, wanted.disabled());
        }
        if (wanted.unprotected() != old.unprotected()) {
            Traits.PROTECTION.forEach(flag -> setText(service, flag, String.valueOf(!wanted.unprotected())));
        }
    }

    /**
     * Adds a member, or changes it. One that is only the MCVideo or MCData ID in another's entry stays so, unless it
     * gets a priority, becomes required, or that entry is removed. Then it gets an entry of its own.
     */
    public void put(Listing wanted) {
        if (new Roster(group).otherServiceIdOf(wanted.user()).isPresent()
                && wanted.priority() == 0
                && !wanted.required()) {
            otherServiceIds.add(wanted);
        } else {
            putEntry(wanted);
        }
    }

    /** Like {@link #put}, but the member has an entry of its own afterwards in any case. */
    public void putEntry(Listing wanted) {
        Optional<Listing> old = new Roster(group).listing(wanted.user());
        if (old.isEmpty() || group.member(wanted.user()).isEmpty()) {
            added.add(wanted);
            return;
        }
        XmlElement entry = group.entry(wanted.user()).orElseThrow();
        if (!wanted.name().equals(old.get().name())) {
            setName(entry, GroupNames.MEMBER_NAME, wanted.name());
        }
        if (wanted.priority() != old.get().priority()) {
            setText(entry, GroupNames.USER_PRIORITY, group.vocabulary().write(wanted.priority()));
        }
        if (wanted.required() != old.get().required()) {
            setFlag(entry, names -> names.required, wanted.required());
        }
    }

    /**
     * Takes the user out of the list, wherever it stands. The MCVideo and MCData IDs in its entry are the same person's,
     * so they go too, unless another entry names them.
     */
    public void remove(McpttId user) {
        removed.add(user);
    }

    /** Removes the user, and takes it out of the rules that grant something to it by name. */
    public void forget(McpttId user) {
        remove(user);
        forgotten.add(user);
    }

    /** Gives a spare radio the place of a user, in the list and in the rules. It is done after all other changes. */
    public void replace(McpttId old, McpttId spare) {
        if (old.equals(spare)) {
            throw new Refusal(Refusal.Kind.CONFLICT, old + " cannot be its own replacement");
        }
        replacements.add(new Replacement(old, spare));
    }

    /** The group's own document if nothing has changed. It is still to be validated. Call it once. */
    public XmlDocument finish() {
        Set<XmlElement> gone = ListedIds.toRemove(service, removed);
        gone.forEach(edits::remove);
        keepOtherServiceIds(gone);
        addEntries();
        if (!forgotten.isEmpty()) {
            new NamedInRules(group, edits).forget(forgotten);
        }
        XmlDocument edited = edits.result();
        for (Replacement replacement : replacements) {
            edited = replacement.in(edited);
        }
        return inSameVocabulary(edited);
    }

    private void keepOtherServiceIds(Set<XmlElement> gone) {
        Map<McpttId, XmlElement> left = otherServiceIds.isEmpty() ? Map.of() : ListedIds.otherServiceIds(service, gone);
        for (Listing wanted : otherServiceIds) {
            XmlElement element = left.get(wanted.user());
            if (element == null) {
                added.add(wanted);
            } else if (!element.child(GroupNames.MEMBER_NAME)
                    .map(XmlElement::text)
                    .orElse("")
                    .equals(wanted.name())) {
                setName(element, GroupNames.MEMBER_NAME, wanted.name());
            }
        }
    }

    private void addEntries() {
        Optional<XmlElement> list = service.child(GroupNames.LIST);
        List<String> entries = added.stream()
                .map(listing -> entry(list.orElse(service), listing))
                .toList();
        List<XmlElement> old = Group.entries(service);
        if (!old.isEmpty()) {
            entries.forEach(entry -> edits.insertAfter(old.get(old.size() - 1), entry));
        } else if (list.isPresent()) {
            entries.forEach(entry -> edits.prepend(list.get(), entry));
        } else if (!entries.isEmpty()) {
            String whole = XmlEdits.element(service, GroupNames.LIST, "", String.join("\n", entries));
            service.child(GroupNames.TITLE)
                    .ifPresentOrElse(title -> edits.insertAfter(title, whole), () -> edits.prepend(service, whole));
        }
    }

    /** The members' priorities would run the other way if the last name that tells the vocabulary went. */
    private XmlDocument inSameVocabulary(XmlDocument edited) {
        XmlElement now = edited.root().children().get(0);
        Vocabulary names = group.vocabulary();
        if (Vocabulary.of(now) == names) {
            return edited;
        }
        XmlEdits more = new XmlEdits(edited);
        more.append(now, leaf(now, names.groupPriority, names.write(new Group(edited).priority())));
        return more.result();
    }

    private String entry(XmlElement scope, Listing listing) {
        String content = (listing.name().isEmpty() ? "" : leaf(scope, GroupNames.MEMBER_NAME, listing.name()))
                + (listing.required() ? leaf(scope, group.vocabulary().required, "") : "")
                + (listing.priority() == 0
                        ? ""
                        : leaf(
                                scope,
                                GroupNames.USER_PRIORITY,
                                group.vocabulary().write(listing.priority())));
        return XmlEdits.element(
                scope, GroupNames.ENTRY, XmlText.attribute("uri", listing.user().uri()), content);
    }

    /** The schemas put a name first. */
    private void setName(XmlElement parent, QName element, String name) {
        Optional<XmlElement> old = parent.child(element);
        if (name.isEmpty()) {
            old.ifPresent(edits::remove);
        } else {
            old.ifPresentOrElse(
                    found -> edits.setText(found, name), () -> edits.prepend(parent, leaf(parent, element, name)));
        }
    }

    private void setText(XmlElement parent, QName element, String text) {
        parent.child(element)
                .ifPresentOrElse(
                        found -> edits.setText(found, text), () -> edits.append(parent, leaf(parent, element, text)));
    }

    private void setFlag(XmlElement parent, Function<Vocabulary, QName> name, boolean set) {
        if (set) {
            edits.append(parent, leaf(parent, name.apply(group.vocabulary()), ""));
        } else {
            Stream.of(Vocabulary.values())
                    .map(name)
                    .map(parent::children)
                    .flatMap(List::stream)
                    .forEach(edits::remove);
        }
    }

    private static String leaf(XmlElement scope, QName name, String text) {
        return XmlEdits.element(scope, name, "", XmlText.escape(text));
    }

    private static String template() {
        try (InputStream in = requireNonNull(GroupEditor.class.getResourceAsStream("blank.xml"))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
