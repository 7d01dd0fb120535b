"""A producer's job in Ardour: tune a song by hand, reopen it, move the clip, change the latency, add a harmony.

The take is the one that the plugin records and saves in Ardour. There is no window, so the edits are made on that take
by the editor's own functions, and written into the song.
"""

import subprocess
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import soundfile
from rig import RATE, ardour, import_voice, read_state, until_it_lives, write_state
from scipy.ndimage import gaussian_filter1d

import report
from drawn import Page, edit, heard_notes
from product import COMMAND

MOVED_SECONDS = 1.2345
LONGER_SECONDS = 0.06
SOFTER_DB = -12
# Sound that is this far from every edited note, and from the voice that runs on from one, must be an exact copy.
CLEAR_SECONDS = 0.3
# The pulses of an edit may run on across a shorter gap between two notes.
PAUSE_SECONDS = 0.1
# The take of a song in which the window has been opened, and nothing played yet.
OPENED = "version = 1\nheard = []\n"
HARMONY = ["Harmony 1", 2, "Harmony 1 Pan", 100]


@dataclass
class Song:
    """A session with the voice on a stereo track."""

    environment: dict[str, str]
    folder: Path
    voice: np.ndarray

    def create(self) -> None:
        ardour(self.environment, "create", self.folder, RATE, 2)
        import_voice(self.folder, [self.voice, self.voice])
        ardour(self.environment, "insert", self.folder, RATE, 2)

    def change(self, fields: dict[str, str] | None = None, **parameters: dict) -> None:
        state = read_state(self.folder)
        state["fields"] |= fields or {}
        state["params"] |= {name.replace("_", "-"): value for name, value in parameters.items()}
        write_state(self.folder, state)

    def export(self, start_seconds: float = 0, parameters: list | None = None) -> np.ndarray:
        """Reopens the song, plays it with the clip at `start_seconds`, and saves it. Gives the sound from there on."""
        saved = (self.folder / "song.ardour").read_bytes()

        def work() -> None:
            (self.folder / "song.ardour").write_bytes(saved)
            (self.folder / "export.wav").unlink(missing_ok=True)
            ardour(self.environment, "export", self.folder, RATE, 2, start_seconds, *(parameters or []))

        until_it_lives(work)
        return soundfile.read(self.folder / "export.wav")[0][int(start_seconds * RATE) :]

    def edit(self, actions: list[str]) -> Page:
        """Does `actions` on the Take page. The preset that it would export is left in the song's folder."""
        fields, take, preset = read_state(self.folder)["fields"], self.folder / "take.toml", self.folder / "preset.toml"
        take.write_text(fields["take"])
        preset.write_text(fields["curves"])
        page = edit(take, preset, "studio", actions)
        self.change({"curves": preset.read_text()})
        return page


def start(environment: dict[str, str], folder: Path, voice: np.ndarray) -> Song:
    """A song that has been played once, after the window was opened."""
    song = Song(environment, folder, voice)
    song.create()
    song.change({"take": OPENED})
    song.export()
    return song


def level_db(sound: np.ndarray) -> np.ndarray:
    """The level in each millisecond, smoothed over about a period."""
    power = gaussian_filter1d(sound.astype(float) ** 2, 0.004 * RATE)[:: RATE // 1000]
    return 10 * np.log10(power + 1e-10)


def crossing_seconds(track: np.ndarray, level: float, near: float) -> float:
    """When `track`, with a value for each millisecond, crosses `level` nearest to the time `near`."""
    crossings = np.flatnonzero(np.diff(track > level)) / 1000
    return float(crossings[np.abs(crossings - near).argmin()])


def delay_seconds(sound: np.ndarray, dry: np.ndarray, at: float) -> float:
    """How much later `sound` has the waveform that `dry` has in the 30 ms about `at`, by their levels' fine shape."""
    shapes, reach, first = [level_db(one) for one in (sound, dry)], 25, round(1000 * at)
    own = shapes[1][first - reach : first + reach]
    misfits = [np.std(shapes[0][first + delay - reach : first + delay + reach] - own) for delay in range(150)]
    return float(np.argmin(misfits)) / 1000


def centre(notes: np.ndarray, times: np.ndarray, span: list[float]) -> float:
    """The median pitch over the middle of a note."""
    edge = min(0.08, (span[1] - span[0]) / 4)
    return float(np.nanmedian(notes[(times >= span[0] + edge - 0.001) & (times < span[1] - edge - 0.001)]))


@dataclass
class Job:
    """The hand edits of one song, and where they were made."""

    before: Page
    after: Page
    split_seconds: float
    softer: list[float]
    longer: list[float]


def tune_by_hand(song: Song) -> Job:
    """Splits the longest note and raises its second half, softens one, lengthens one, and puts others in tune."""
    before = song.edit([])
    spans = [note["span"] for note in before.notes if note["note"]]
    spans.sort(key=lambda span: span[0] - span[1])
    apart = [span for index, span in enumerate(spans) if all(abs(span[0] - other[0]) > 0.6 for other in spans[:index])]
    pauses = {one["span"][1]: after["span"][0] - one["span"][1] for one, after in zip(before.notes, before.notes[1:])}
    longer = max(apart[1:], key=lambda span: pauses.get(span[1], 0))
    split, softer, *tuned = [span for span in apart if span != longer][:10]
    at = round(np.mean(split), 2)
    actions = [f"{at}:split", f"{at + 0.02}:snap=2", f"{np.mean(softer)}:level={SOFTER_DB}"]
    actions += [f"{np.mean(longer)}:end={LONGER_SECONDS}", *(f"{np.mean(span)}:snap=0" for span in tuned)]
    return Job(before, song.edit(actions), at, softer, longer)


def check_export(name: str, sound: np.ndarray, dry: np.ndarray, job: Job) -> None:
    """Holds one channel of an export against the page."""
    page, fine = job.after, np.arange(0, len(dry) / RATE, 0.001)
    heard, sung = (heard_notes(one, RATE, fine, page.lead) for one in (sound, dry))
    errors: dict[bool, list[float]] = {True: [], False: []}
    for note in (note for note in page.notes if note["note"] and note["span"][1] - note["span"][0] > 0.1):
        # The note after the longer one has given way, and is held against where it was sung.
        was = next((old["span"] for old in job.before.notes if old["span"][1] == note["span"][1]), note["span"])
        wanted = note["note"] if note["edited"] else centre(sung, fine, was)
        errors[note["edited"]].append(100 * abs(centre(heard, fine, note["span"]) - wanted))
    report.bar(f"{name}: the edited note that is farthest off, cents", np.max(errors[True]), at_most=10)
    report.bar(f"{name}: the untouched note that has moved most, cents", np.nanmax(errors[False]), at_most=10)
    edited = np.array([[note["span"][0], break_after(page, note)] for note in page.notes if note["edited"]])
    times = np.arange(len(dry))[:, None] / RATE
    is_clear = ((times < edited[:, 0] - CLEAR_SECONDS) | (times > edited[:, 1] + CLEAR_SECONDS)).all(axis=1)
    difference = np.sum((sound[: len(dry)] - dry)[is_clear] ** 2) / np.sum(dry[is_clear] ** 2)
    report.bar(
        f"{name}: the change of the sound away from the edits, dB", 10 * np.log10(difference + 1e-30), at_most=-50
    )

    added = np.interp(fine, page.times, page.lead - job.before.lead)
    half = added[round(1000 * job.split_seconds) + 60] / 2
    gain = level_db(sound) - level_db(dry)
    late = [crossing_seconds(heard - sung, half, job.split_seconds) - crossing_seconds(added, half, job.split_seconds)]
    inside = [job.softer[0] + 0.001 * step for step in range(round(1000 * (job.softer[1] - job.softer[0])))]
    late += [crossing_seconds(gain, SOFTER_DB / 2, bound) - bound for bound in job.softer if is_joined(page, bound)]
    report.bar(
        f"{name}: the softer note's level, dB",
        np.median(np.interp(inside, fine[: len(gain)], gain[: len(fine)])),
        SOFTER_DB - 0.5,
        SOFTER_DB + 0.5,
    )
    end = job.longer[1] - 0.02
    share = (end - job.longer[0]) / (job.longer[1] - job.longer[0])
    late.append(delay_seconds(sound, dry, end) - share * LONGER_SECONDS)
    report.bar(f"{name}: the edit that is farthest from its time, ms", 1000 * np.abs(late).max(), at_most=5)


def break_after(page: Page, note: dict) -> float:
    """When the voice first pauses after `note`."""
    spans = [other["span"] for other in page.notes[page.notes.index(note) :]]
    return next((one[1] for one, after in pairwise(spans) if after[0] - one[1] > PAUSE_SECONDS), spans[-1][1])


def is_joined(page: Page, bound: float) -> bool:
    """Whether two notes meet at `bound`, so that there is sound on both sides to time an edit by."""
    return sum(abs(edge - bound) < 0.001 for note in page.notes for edge in note["span"]) == 2


def check_song(environment: dict[str, str], folder: Path, voice: np.ndarray) -> None:
    song = start(environment, folder, voice)
    job = tune_by_hand(song)
    exported = song.export()[:, 0]
    check_export("reopened", exported, voice, job)

    soundfile.write(folder / "voice.wav", voice, RATE, "FLOAT")
    subprocess.run(
        [COMMAND, "render", folder / "voice.wav", folder / "file.wav", "--preset", folder / "preset.toml"], check=True
    )
    rendered = soundfile.read(folder / "file.wav")[0]
    check_export("the command", rendered, voice, job)

    song.change(look_ahead={"bool": True})
    check_export("Look Ahead", song.export()[:, 0], voice, job)
    song.change(look_ahead={"bool": False})
    song.export(MOVED_SECONDS)
    song.change(latency={"i32": 1})
    both = song.export(MOVED_SECONDS, HARMONY)
    check_export("moved, Live, harmony", both[:, 0], voice, job)
    harmony = 10 * np.log10(np.sum((both[:, 1] - both[:, 0]) ** 2) / np.sum(both[:, 0] ** 2))
    report.bar("the harmony against the lead, dB", harmony, at_least=-6)
    report.bar("the edited notes that the page does not find", song.edit([]).missing, at_most=0)


def check_question(environment: dict[str, str], folder: Path, voice: np.ndarray) -> None:
    song = start(environment, folder, voice)
    last = [note for note in song.edit([]).notes if note["note"]][-1]["span"]
    page = song.edit([f"{np.mean(last)}:question"])
    heard = heard_notes(song.export()[:, 0], RATE, page.times, page.lead)
    ending = heard[np.isfinite(heard) & (page.times < last[1])][-5:]
    report.bar("a question ends above the speaker's median, st", np.median(ending) - np.nanmedian(heard), at_least=4)


def check_old_song(environment: dict[str, str], folder: Path, voice: np.ndarray) -> None:
    """In Ardour, 0.2 drew the take early by the latency, and played a curve that was drawn over it as late."""
    song = Song(environment, folder, voice)
    song.create()
    at = float(level_db(voice).argmax()) / 1000
    points = f"[{{ time = {at - 0.06}, value = 0 }}, {{ time = {at - 0.02}, value = {SOFTER_DB} }}]"
    state = read_state(folder)
    state["fields"] = {"curves": f"version = 1\n[curves.power]\npinned = true\npoints = {points}\n"}
    write_state(folder, state)
    for name in ("opened", "saved and opened again"):
        gain = level_db(song.export()[:, 0]) - level_db(voice)
        late = 1000 * (crossing_seconds(gain, SOFTER_DB / 2, at) - at)
        # A curve is heard 6 ms after its time, in every release.
        report.bar(f"a song of 0.2, {name}: its curve is late by, ms", late, 1, 11)
