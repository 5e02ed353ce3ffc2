package mcx.gms.group;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.Span;
import mcx.gms.xml.XmlElement;

/** A group's list of members, as operators see it. It has all who get the keys by the list, by any of their service IDs. */
public record Roster(Group group) {
    /** In the document's order, and those without an entry of their own last. */
    public Stream<McpttId> users() {
        return group.members().stream();
    }

    /** The members, and those to whom a rule grants something by name. */
    public Stream<McpttId> named() {
        return Stream.concat(users(), NamedInRules.granted(group.service())).distinct();
    }

    public Stream<Listing> listings() {
        return group.members().stream().flatMap(user -> listing(user).stream());
    }

    /** Priority and being required belong to MCPTT, so a member without an entry of its own has neither. */
    public Optional<Listing> listing(McpttId user) {
        Member member = group.member(user).orElseGet(() -> new Member(user, false, 0));
        return group.naming(user)
                .map(element -> new Listing(
                        user,
                        element.child(GroupNames.MEMBER_NAME)
                                .map(XmlElement::text)
                                .orElse(""),
                        member.priority(),
                        member.required()));
    }

    /** The member in whose entry this one is the MCVideo or MCData ID. Empty if it has an entry of its own, or none. */
    public Optional<McpttId> otherServiceIdOf(McpttId user) {
        return group.entry(user).map(entry -> new McpttId(Group.uri(entry))).filter(holder -> !holder.equals(user));
    }

    /** The users who are on only one of the lists, or whose entries are written differently or in another vocabulary. */
    public Stream<McpttId> differencesFrom(Roster old) {
        if (isWrittenAlike(old, each -> each.service().child(GroupNames.LIST))) {
            return Stream.empty();
        }
        return Stream.concat(
                old.group.members().stream().filter(user -> !group.members().contains(user)),
                group.members().stream().filter(user -> !isWrittenAlike(old, each -> each.naming(user))));
    }

    /** What makes the user a member, as it is written, or the empty string. */
    public String text(McpttId user) {
        return group.naming(user).map(entry -> group.xml().text(entry.span())).orElse("");
    }

    /** The references to other lists, as they are written. */
    public Stream<String> externals() {
        return group.service().child(GroupNames.LIST).stream()
                .flatMap(list -> list.children().stream())
                .filter(child -> !child.is(GroupNames.ENTRY))
                .map(child -> group.xml().text(child.span()));
    }

    private boolean isWrittenAlike(Roster other, Function<Group, Optional<XmlElement>> part) {
        Span own = part.apply(group).map(XmlElement::span).orElse(Span.at(0));
        Span theirs = part.apply(other.group).map(XmlElement::span).orElse(Span.at(0));
        int length = own.end() - own.start();
        return group.vocabulary() == other.group.vocabulary()
                && length == theirs.end() - theirs.start()
                && group.xml()
                        .text()
                        .regionMatches(own.start(), other.group.xml().text(), theirs.start(), length);
    }
}
