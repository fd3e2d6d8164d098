from pages.frame.model_page import model_page
from pages.views.system import VIEW

model_page(VIEW)
