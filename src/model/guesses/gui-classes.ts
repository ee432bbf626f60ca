const GUI_CLASSES =
  /^(Q\w*(Widget|Window|Dialog|Button|Edit|Box|Bar|Application)|Q(List|Tree|Table|Graphics|AbstractItem)View|Q(Menu|Label|Frame|Action|Wizard|WizardPage|Pixmap|Icon|SystemTrayIcon|Clipboard)|wx(Window|Frame|Dialog|Panel|App))$/;

/**
 * For a class from outside the repository. Qt and wxWidgets allow their widgets only on the GUI thread. There are
 * hundreds, and their names end alike.
 */
export const isNamedLikeWidget = (name: string): boolean => GUI_CLASSES.test(name);
