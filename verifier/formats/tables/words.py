"""A title's words, and the English for those that tables in other languages use."""

import re
from functools import lru_cache

LONGEST_TITLE = 1000
# Each layout asks about the same titles and top rows.
REMEMBERED = 2**16

# German, French, Spanish, Italian, Portuguese and Dutch. The English is only matched, and never shown.
_GLOSSARY = {
    "name": "nom nombre nome naam",
    "surname": "nachname vorname prénom apellido apellidos cognome sobrenome achternaam voornaam",
    "student": "schüler schülerin élève étudiant étudiante alumno alumna estudiante studente aluno leerling",
    "participant": "teilnehmer teilnehmerin participante partecipante deelnemer",
    "voter": "votant électeur votante elettore eleitor kiezer",
    "voters": "wähler votants électeurs votantes electores votanti elettori eleitores kiezers",
    "votes": "stimmen voix votos voti stemmen",
    "people": "personen personnes personas persone pessoas",
    "members": "mitglieder membres miembros membri membros leden",
    "number": "anzahl zahl número numero aantal",
    "of": "der de di",
    "group": "gruppe groupe grupo gruppo groep",
    "size": "größe taille tamaño",
    "class": "klasse classe clase turma klas",
    "id": "matrikelnummer matricule matrícula matricola",
    "timestamp": "zeitstempel horodateur tijdstempel",
    "comments": "bemerkung bemerkungen kommentar commentaire commentaires comentario comentarios",
    "project": "projekt projet proyecto progetto projeto",
    "course": "kurs fach cours matière asignatura materia corso disciplina vak",
    "topic": "thema sujet thème tema onderwerp",
    "workshop": "atelier taller",
    "candidate": "kandidat kandidatin candidat candidato kandidaat",
    "rank": "rang rangfolge reihenfolge ordne ordnen sortiere sortieren classement classez ordre "
    "orden ordena ordene clasificación ordine ordina classifica volgorde",
    "choice": "wunsch choix vœu voeu scelta escolha keuze",
    "preference": "präferenz präferenzen préférence préférences preferencia preferenza preferência voorkeur",
    "priority": "priorität priorité prioridad priorità prioridade prioriteit",
    "points": "punkte puntos punti pontos punten",
    "rating": "bewertung bewerte bewerten évaluation évaluez notez puntuación puntúa califica valutazione",
    "best": "beste besten bester meilleur meilleure mejor migliore melhor",
    "worst": "schlechteste schlechtesten pire peor peggiore pior slechtste",
    "your": "deine ihre tes vos tus sus",
    "the": "die les los las",
    "total": "summe gesamt insgesamt somme suma totale totaal",
    "average": "mittelwert durchschnitt moyenne promedio média gemiddelde",
    "capacity": "kapazität capacité capacidad capacità capacidade capaciteit",
    "seats": "plätze plazas cupo cupos posti vagas plaatsen",
    "available": "freie verfügbare disponibles",
}
_ENGLISH_FOR = {word: english for english, words in _GLOSSARY.items() for word in words.casefold().split()}
# These tell no language by themselves: `Di` is a name, and `Los Angeles` a place.
_PARTICLES = {word for word, english in _ENGLISH_FOR.items() if english in ("of", "the", "your")}
_WORD = re.compile(r"[^\W\d_]+")
# `Nombre` alone is Spanish for a name.
_FRENCH_NUMBER = re.compile(r"\bnombre (?=d['’]|de (?:vo|place|bulletin|personne|membre))")


@lru_cache(REMEMBERED)
def key_of(title: str) -> str:
    """A title without case, spaces, punctuation or a remark in brackets."""
    return re.sub(r"\([^()]*\)|[\W_]", "", title[:100].casefold())


def words_of(title: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[-LONGEST_TITLE:]).casefold())


@lru_cache(REMEMBERED)
def in_english(title: str) -> str:
    """The title with the words that the glossary has replaced.

    >>> in_english("Nombre de votants"), in_english("Nombre"), in_english("Park")
    ('number of voters', 'name', 'Park')
    """
    text = _FRENCH_NUMBER.sub("number ", title.casefold()).replace(" d'", " of ").replace(" d’", " of ")
    if text == title.casefold() and _ENGLISH_FOR.keys() & _WORD.findall(text) <= _PARTICLES:
        return title
    return _WORD.sub(lambda word: _ENGLISH_FOR.get(word[0], word[0]), text)


def english_key(title: str) -> str:
    return key_of(in_english(title))
