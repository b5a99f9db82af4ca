"""What a customer brings to the page."""

import csv

import openpyxl

OWN_NAMES = {"Receive order": "Order received", "Check credit": "Bonität prüfen", "Ship order": "<b>Out</b> the door"}


def invitation_to(trial, address, name="acme", *rights):
    trial.configure(invitations={"web": address})
    return trial.blindfit.folder / trial.invite(name, *rights)[1]


def door_of(server):
    return server.events("listening")[0]["web"]


def own_workbook(folder, orders_log):
    """The bundled log under a customer's own names, with a case column that no reader would guess."""
    book = openpyxl.Workbook()
    _, *rows = csv.reader(orders_log.read_text().splitlines())
    for row in (["Vorgang X", "Activity", "Timestamp", "Region"], *rows):
        book.active.append([row[0], OWN_NAMES.get(row[1], row[1]), *row[2:]])
    book.save(folder / "orders.xlsx")
    return folder / "orders.xlsx"
