"""Dictionaries and sounds, as a project has them."""

import wave

import tap
from harness import CliTest

DICTIONARY = """Код словаря;Код события;Статус;Текст
10;1;Авария 1;Насос %-5s: %6.2f %%
10;2;;=без параметров
301;1;8;выше %g
"""


class EventsTest(CliTest):
    def setUp(self):
        super().setUp()
        self.write("project.xml", """<project version="1"><cycle period="1s"/>
          <variables file="variables.csv"/><programs><program file="main.krg"/></programs>
          <dictionaries><dictionary file="events.csv"/></dictionaries></project>""")
        self.write("variables.csv", "name,position\nВА1,PT-101\n")
        self.write("events.csv", DICTIONARY, "cp1251")

    def events(self, cycles=1):
        out, _ = self.klapan(f"run . --cycles {cycles}")
        return [line.split("\t")[1:] for line in out.splitlines()]

    def sound(self, name, seconds=1):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with wave.open(str(path), "wb") as file:
            file.setparams((1, 2, 8000, 0, "NONE", ""))
            file.writeframes(bytes(int(16000 * seconds)))

    def results(self, calls, cycles=1):
        """What each call returns, cycle by cycle."""
        names = [f"пц{n + 1}" for n in range(len(calls))]
        self.program("\n".join(f"{name} = {call}" for name, call in zip(names, calls)))
        self.klapan(f"run . --cycles {cycles} --watch {','.join(names)} --trace trace.csv")
        return [int(cell) for row in self.read("trace.csv").splitlines()[1:]
                for cell in row.split(",")[2:]]

    def test_dictionary_gives_status_and_text(self):
        self.program('Сообщение2(10, 1, 1, 1, "Н-1", 2.5) Сообщение2(10, 2, 6, 3)\n'
                     'Сообщение3(301, 1, "TT-7", 70)')
        self.assertEqual(self.events(), [["Авария1", "PT-101", "Насос Н-1  :   2.50 %"],
                                         ["Пользователь", "ДВ3", "'=без параметров"],
                                         ["Авария2", "TT-7", "выше 70"]])

    def test_check_names_each_faulty_cell(self):
        self.program("пц1 = 1")
        self.write("events.csv", "dictionary,event,status,text\n"
                   "1,1,12,a\n1,2,,50 %\n1,,,b\n1,3,,c\n1,3,,d\n1,40000,,%n\n")
        _, err = self.klapan("check .", status=1)
        places = [line.split("events.csv:")[1].split(": ")[0]
                  for line in err.splitlines() if ": error: " in line]
        self.assertEqual(places, ["2:5", "3:6", "4:3", "6:3", "7:3", "7:10"])

    def test_a_sound_lasts_its_length_in_virtual_time(self):
        self.sound("horn.wav", 2.5)
        self.assertEqual(self.results(['ПрЗвукФайл("horn.wav", 1)'], 5), [0, 1, 1, 0, 1])
        self.assertEqual(self.events(4), [["Информация", "", "Sound: horn.wav"]] * 2)
        self.assertEqual(self.results(['ПрЗвукФайл("horn.wav", 0)'], 2), [0, 0])

    def test_windows_paths_find_files_in_the_project(self):
        for name in ("temp/Сирена.WAV", "сирена.wav", "Sounds/horn.wav"):
            self.sound(name)
        self.program(r'ПрЗвукФайл(" D:\Temp\СИРЕНА.wav ", 0) ПрЗвукФайл("C:\Else\Сирена.wav", 0)'
                     r'ПрЗвукФайл("\\server\HORN.WAV", 0)')
        self.assertEqual([text for *_, text in self.events()],
                         ["Sound: temp/Сирена.WAV", "Sound: сирена.wav", "Sound: Sounds/horn.wav"])

    def test_sounds_stay_inside_the_folder(self):
        self.sound("outside.wav")
        (self.folder / "inner").mkdir()
        (self.folder / "inner/link.wav").symlink_to("../outside.wav")
        self.sound("inner/inside.wav")
        for name, result in (("../outside.wav", 6), (self.folder / "outside.wav", 6),
                             ("link.wav", 6), ("", 6), ("inside.wav", 0)):
            self.write("inner/main.krg", f'Программа П Начало пц1 = ПрЗвукФайл("{name}", 0) Конец')
            out, _ = self.klapan("run inner/main.krg --cycles 1 --watch пц1")
            self.assertEqual(out.splitlines()[-1], f"пц1={result}", name)

    def test_results_of_the_list(self):
        self.sound("Bin/тревога=1.wav")
        self.write("text.wav", "not a sound at all")
        self.write("Bin/playsound.INI",
                   '; звуки\r\n[Sounds]\r\n"C:\\Bin\\Тревога=1.wav" = 1 ; a=b\r\n'
                   'gone.wav=2\r\n"a.wav" = 3\r\n"b.wav" = 3\r\n«text.wav» = 6\r\n', "cp1251")
        calls = [f"ПрЗвук({number}, 0)" for number in (1, 2, 3, -4, 6, 7)] + ["ПрЗвук(1, 1)"]
        self.assertEqual(self.results(calls), [0, 2, 3, 4, 6, 2, 1])
        self.write("Bin/playsound.INI", '"Bin/тревога=1.wav" = 1\n"b.wav" 2\n')
        self.assertEqual(self.results(["ПрЗвук(1, 0)"]), [5])
        self.assertIn("playsound.INI:2:1: warning: ", self.klapan("check .")[1])

    def test_controllers_have_no_sounds(self):
        self.program("пц1 = ПрЗвук(1, 0)")
        self.klapan("check . --platform station-1.0")
        self.klapan("check . --platform controller-8.1", status=1)


if __name__ == "__main__":
    tap.main()
